NAME          bakery
 XU bread     oven
 UL cake[1]   _dummy_
 XU buns      flour
 XU bought    shelf
 UL end       _dummy_
ENDATA
