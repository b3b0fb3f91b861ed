* The cheapest day's food that meets four needs. The figures are made up.
* Amounts are portions of 100 g, and costs are cents.
NAME          DIET
ROWS
 N  cost
 G  energy
 G  protein
 G  calcium
 L  fat
COLUMNS
    oats      cost                30   energy             400
    oats      protein             12   calcium             50
    oats      fat                  7
    milk      cost                12   energy              60
    milk      protein              3   calcium            125
    milk      fat                  3
    beans     cost                45   energy             300
    beans     protein             22   calcium            100
    beans     fat                  1
    cheese    cost               110   energy             400
    cheese    protein             25   calcium            700
    cheese    fat                 33
RHS
    needs     energy            2100   protein             90
    needs     calcium            975   fat                 60
BOUNDS
 UP most      oats                 3
 UP most      milk                 8
ENDATA
