\ Splits 22 items so that 4 kinds of weight come as near to halves as they can: a convex MIQP with a weak relaxation.
Minimize
 miss: + 3 x0 + 2 x1 + 5 x2 + 2 x3 + 8 x4 + 8 x5 + 8 x6 + 7 x7 + 4 x8 + 2 x9 + 8 x10 + 1 x11 + 7 x12 + 7 x13
    + 1 x14 + 8 x15 + 5 x16 + 4 x17 + 2 x18 + 6 x19 + 1 x20 + 1 x21 + [ 2 d0^2 + 2 d1^2 + 2 d2^2 + 2 d3^2 ] / 2
Subject To
 kind0: + 4 x0 + 84 x1 + 70 x2 + 2 x3 + 49 x4 + 88 x5 + 28 x6 + 55 x7 + 93 x8 + 4 x9 + 68 x10 + 29 x11 + 98 x12
    + 57 x13 + 64 x14 + 71 x15 + 30 x16 + 45 x17 + 30 x18 + 87 x19 + 29 x20 + 98 x21 - d0 = 591
 kind1: + 59 x0 + 38 x1 + 3 x2 + 54 x3 + 72 x4 + 83 x5 + 13 x6 + 24 x7 + 81 x8 + 93 x9 + 38 x10 + 16 x11
    + 96 x12 + 43 x13 + 93 x14 + 92 x15 + 65 x16 + 55 x17 + 65 x18 + 86 x19 + 25 x20 + 39 x21 - d1 = 616
 kind2: + 37 x0 + 76 x1 + 64 x2 + 65 x3 + 51 x4 + 76 x5 + 5 x6 + 62 x7 + 32 x8 + 96 x9 + 52 x10 + 54 x11
    + 86 x12 + 23 x13 + 47 x14 + 71 x15 + 90 x16 + 87 x17 + 95 x18 + 48 x19 + 12 x20 + 57 x21 - d2 = 643
 kind3: + 85 x0 + 66 x1 + 14 x2 + 21 x3 + 67 x4 + 51 x5 + 48 x6 + 63 x7 + 94 x8 + 4 x9 + 61 x10 + 6 x11
    + 40 x12 + 91 x13 + 79 x14 + 76 x15 + 75 x16 + 51 x17 + 83 x18 + 22 x19 + 22 x20 + 65 x21 - d3 = 592
Bounds
 d0 free
 d1 free
 d2 free
 d3 free
Binaries
 x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13 x14 x15 x16 x17 x18 x19 x20 x21
End
