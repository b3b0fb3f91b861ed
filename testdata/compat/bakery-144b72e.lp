\Problem name: bakery
\In names, % and two hexadecimal digits stand for that byte.
Maximize
 profit: + 3 bread + 5 cake%5B1%5D + buns - 2 bought - %65nd - 10 ~ipcg_one
Subject To
 oven: + bread + 2 cake%5B1%5D + 0.5 buns - %65nd <= 40
 order%5B1%5D: + bread + buns >= 12
 flour: + 0.5 bread + 0.25 cake%5B1%5D + 0.125 buns - bought = 4
 shelf: + bread - cake%5B1%5D - ~ipcg_range3 = 0
Bounds
 0 <= cake%5B1%5D <= 8
 buns >= 2
 bought free
 %65nd = 3
 ~ipcg_one = 1
 -5 <= ~ipcg_range3 <= 10
End
