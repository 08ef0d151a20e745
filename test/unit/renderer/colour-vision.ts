// How far apart two colours look. The matrices are those of Machado, Oliveira and Fernandes (2009), at full severity.
type Triple = number[]

export const VISIONS: Record<string, Triple[]> = {
  typical: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
}

/** From linear sRGB, as shares of the D65 white. */
const TO_XYZ = [
  [0.4339, 0.3762, 0.1899],
  [0.2126, 0.7152, 0.0722],
  [0.0177, 0.1095, 0.8728],
]

const times = (matrix: Triple[], colour: Triple): Triple =>
  matrix.map((row) => Math.min(1, Math.max(0, row[0] * colour[0] + row[1] * colour[1] + row[2] * colour[2])))

function linear(hex: string): Triple {
  return [1, 3, 5]
    .map((at) => parseInt(hex.slice(at, at + 2), 16) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4))
}

function lab(hex: string, vision: Triple[]): Triple {
  const [x, y, z] = times(TO_XYZ, times(vision, linear(hex))).map((value) =>
    value > 0.008856 ? Math.cbrt(value) : 7.787 * value + 16 / 116,
  )
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)]
}

/** CIE76, in which about 2.3 is just noticeable. */
export function difference(a: string, b: string, vision: Triple[]): number {
  const other = lab(b, vision)
  return Math.hypot(...lab(a, vision).map((value, part) => value - other[part]))
}

/** WCAG's ratio. */
export function contrast(a: string, b: string): number {
  const [one, other] = [a, b].map((hex) => times(TO_XYZ, linear(hex))[1] + 0.05)
  return Math.max(one / other, other / one)
}
