; boards: desktop
(import (srfi 64))
(test-begin "sums" 2)
(test-equal "right" 2 (+ 1 1))
(test-equal "wrong" 3 (test-read-eval-string "(+ 1 1)"))
(test-end "sums")
; expect: %%%% Starting test sums
; expect: FAIL wrong
; expect:   source-form: (test-read-eval-string "(+ 1 1)")
; expect:   expected-value: 3
; expect:   actual-value: 2
; expect: # of expected passes      1
; expect: # of unexpected failures  1
