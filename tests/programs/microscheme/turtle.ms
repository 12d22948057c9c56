(include "libraries/turtle.ms")
(start)                               ; expect: start
(forward 10)                          ; expect: forward 10
(left 60)                             ; expect: left 60
(pen-up)                              ; expect: pen-up
(backward 3)                          ; expect: backward 3
(pen-down)                            ; expect: pen-down
(right 5)                             ; expect: right 5
(end)                                 ; expect: end
