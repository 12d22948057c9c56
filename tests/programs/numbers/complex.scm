;;; Complex numbers, whose parts may be exact.
; boards: desktop
(define (show . items) (write items) (newline))

(show (+ 1+2i 3-2i) (* 1+2i 3+4i) (/ 1+2i 3+4i) (- +i) (* +i +i)) ; expect: (4 -5+10i 11/25+2/25i -i -1)
(show (sqrt -4) (sqrt -3+4i) (magnitude 3+4i) (expt 1+i 8)) ; expect: (+2i 1+2i 5 16)
(show (exact 1.5+2.0i) (inexact 1/2-i) (eqv? 1+i (+ 1 +i))) ; expect: (3/2+2i 0.5-1.0i #t)
(show (* 2 1.0+inf.0i) (/ 1.0+i 0.0)) ; expect: (2.0+inf.0i +inf.0+inf.0i)
(show (real? 1+0i) (real? 1+0.0i) (= 1+i 1.0+1.0i) (zero? 0.0+0.0i)) ; expect: (#t #f #t #t)
(show (map string->number '("+i" "1-i" "1e2+1e-1i" "2@0" "+inf.0i" "1+" "i" "1i" "1+2")))
; expect: ((+i 1-i 100.0+0.1i 2 +inf.0i #f #f #f #f))

(define (rounded z) (map (lambda (part) (exact (round (* 1e6 (part z))))) (list real-part imag-part)))
(show (map rounded (list (exp 1+i) (log -2) (log 1-i) (sqrt -2.0-i) (expt +i +i) (expt -8 1/3))))
; expect: (((1468694 2287355) (693147 3141593) (346574 -785398) (343561 -1455347) (207880 0) (1000000 1732051)))
(show (map rounded (list (sin 1+i) (cos 1+i) (tan 1+i) (make-polar 2 1))))
; expect: (((1298458 634964) (833730 -988898) (271753 1083923) (1080605 1682942)))
(show (map rounded (list (asin 1+i) (acos 1+i) (atan 1+i) (asin -2-i) (atan -2-3i))))
; expect: (((666239 1061275) (904557 -1061275) (1017222 402359) (-1063440 -1469352) (-1409921 -229073)))
