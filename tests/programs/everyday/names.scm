;; The everyday procedures and syntax.
(define (show . items) (write items) (newline))

(show (1+ 4) (1- 4) (list-head '(a b c) 2) (fold-left list 0 '(1 2)) (fold-left list 0 '(1) '(2)))
; expect: (5 3 (a b) ((0 1) 2) (0 1 2))
(show (string-split "a,,b," #\,) (string-split "" #\,) (string-split "a1b" char-numeric?)
      (string-join '("x" "y") ",") (string-index "a=b" #\=) (string-contains "sensor" "so")
      (string-trim-both " z ") (string-pad "7" 3) (string-prefix? "se" "sensor"))
; expect: (("a" "" "b" "") ("") ("a" "b") "x,y" 1 3 "z" "  7" #t)
(show (with-output-to-string (lambda () (write "q") (display 1)))
      (receive (a b) (values 1 2) (map (cut * 2 <>) (list a b))) (and-let* ((x 1)) x))
; expect: ("\"q\"1" (2 4) 1)
(show (< -1 (random 6) 6) (<= 0 (random 2.5) 2.5) (exact? (random 6)) (exact? (random 1.0)))
; expect: (#t #t #t #f)
