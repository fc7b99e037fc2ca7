\ Spreads 6 points over a rectangle, so that the least squared distance is largest: a nonconvex problem.
Maximize
 least: t
Subject To
 apart01: - t + [ x1^2 - 2 x1 * x0 + x0^2 + y1^2 - 2 y1 * y0 + y0^2 ] >= 0
 apart02: - t + [ x2^2 - 2 x2 * x0 + x0^2 + y2^2 - 2 y2 * y0 + y0^2 ] >= 0
 apart12: - t + [ x2^2 - 2 x2 * x1 + x1^2 + y2^2 - 2 y2 * y1 + y1^2 ] >= 0
 apart03: - t + [ x3^2 - 2 x3 * x0 + x0^2 + y3^2 - 2 y3 * y0 + y0^2 ] >= 0
 apart13: - t + [ x3^2 - 2 x3 * x1 + x1^2 + y3^2 - 2 y3 * y1 + y1^2 ] >= 0
 apart23: - t + [ x3^2 - 2 x3 * x2 + x2^2 + y3^2 - 2 y3 * y2 + y2^2 ] >= 0
 apart04: - t + [ x4^2 - 2 x4 * x0 + x0^2 + y4^2 - 2 y4 * y0 + y0^2 ] >= 0
 apart14: - t + [ x4^2 - 2 x4 * x1 + x1^2 + y4^2 - 2 y4 * y1 + y1^2 ] >= 0
 apart24: - t + [ x4^2 - 2 x4 * x2 + x2^2 + y4^2 - 2 y4 * y2 + y2^2 ] >= 0
 apart34: - t + [ x4^2 - 2 x4 * x3 + x3^2 + y4^2 - 2 y4 * y3 + y3^2 ] >= 0
 apart05: - t + [ x5^2 - 2 x5 * x0 + x0^2 + y5^2 - 2 y5 * y0 + y0^2 ] >= 0
 apart15: - t + [ x5^2 - 2 x5 * x1 + x1^2 + y5^2 - 2 y5 * y1 + y1^2 ] >= 0
 apart25: - t + [ x5^2 - 2 x5 * x2 + x2^2 + y5^2 - 2 y5 * y2 + y2^2 ] >= 0
 apart35: - t + [ x5^2 - 2 x5 * x3 + x3^2 + y5^2 - 2 y5 * y3 + y3^2 ] >= 0
 apart45: - t + [ x5^2 - 2 x5 * x4 + x4^2 + y5^2 - 2 y5 * y4 + y4^2 ] >= 0
 order1: x0 - x1 <= 0
 order2: x1 - x2 <= 0
 order3: x2 - x3 <= 0
 order4: x3 - x4 <= 0
 order5: x4 - x5 <= 0
Bounds
 x0 <= 1.5
 y0 <= 1
 x1 <= 1.5
 y1 <= 1
 x2 <= 1.5
 y2 <= 1
 x3 <= 1.5
 y3 <= 1
 x4 <= 1.5
 y4 <= 1
 x5 <= 1.5
 y5 <= 1
 t <= 4
End
