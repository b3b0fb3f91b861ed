\Problem name: odd names
\In names, % and two hexadecimal digits stand for that byte.
Maximize
 %65nd: + 3 a|b + 2 %67en - %2C50%25 + 0 %32e%3B + 5 ~ipcg_one
Subject To
 x%5B1%5D: + a|b + %67en - ~ipcg_range0 = 0
 %62ounds: + a|b + %32e%3B >= 0
 a|b: + %67en - %2C50%25 = 0
 none: + %67en >= -1e+30
Bounds
 0 <= a|b <= 3
 %2C50%25 free
 ~ipcg_one = 1
 1 <= ~ipcg_range0 <= 4
End
