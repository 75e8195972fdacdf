\* Problem: every *\
Minimize
 o: 2x - 3 * y[-1] + 0.12345678901234567891 gen + 7
\* constant term = 4 *\
Subject To
 a: x + x >= 1e-3 - gen
 b: −2 ≤ x - y[-1] ≤ 8
 - gen = -1
Bounds
 -inf <= x <= 4
 gen free
General
 x
Binary
 y[-1]
End
