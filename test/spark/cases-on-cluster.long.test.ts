// Two workers that share no disk with the driver, as far as the probe knows.
import { testCases } from './case-suite.ts'
import { testJavaJar } from './jvm-suite.ts'
import { standaloneMaster } from './standalone.ts'

testCases({ master: standaloneMaster }, 0, 4)
testJavaJar({ master: standaloneMaster })
