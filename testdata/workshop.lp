\ Two products share wood and labour.
Maximize
 profit: 3 chairs + 2 tables
Subject To
 wood:   chairs + tables <= 4
 labour: chairs + 3 tables <= 9
Bounds
 chairs <= 3
End
