' Print Using lays numbers and strings out by a format.
Print Using "[###.##]"; 3.14159                     ' expect: [  3.14]
Print Using "[##] "; 7; -2.5; 123;
Print "|"                                           ' expect: [ 7] [-3] [123] |
Print Using "& is +#.# and #,###,###"; "t", 0.25, 1234567   ' expect: t is +0.3 and 1,234,567
Const layout$ = "!_!\  \|"
Print Using layout$; "yes"; "ab"                    ' expect: y!ab  |
