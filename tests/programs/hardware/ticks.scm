;;; The time between two readings of a clock that wraps.
; boards: desktop uno
(display (ticks-between 2147483640 -2147483646)) (newline) ; expect: 10
(display (ticks-between -3 4)) (newline) ; expect: 7
