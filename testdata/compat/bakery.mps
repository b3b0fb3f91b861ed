* A small model with each kind of row and bound, and names that LP must respell.
NAME          bakery
OBJSENSE
    MAX
ROWS
 N  profit
 L  oven
 G  order[1]
 E  flour
 L  shelf
COLUMNS
    bread     profit    3          oven      1
    bread     order[1]  1          flour     0.5
    bread     shelf     1
    cake[1]   profit    5          oven      2
    cake[1]   flour     0.25       shelf     -1
    buns      profit    1          oven      0.5
    buns      order[1]  1          flour     0.125
    bought    profit    -2         flour     -1
    end       profit    -1         oven      -1
RHS
    RHS       profit    10         oven      40
    RHS       order[1]  12         flour     4
    RHS       shelf     10
RANGES
    RNG       shelf     15
BOUNDS
 UP BND       cake[1]   8
 LO BND       buns      2
 FR BND       bought
 FX BND       end       3
ENDATA
