import { testCases } from './case-suite.ts'

testCases({}, 0)
