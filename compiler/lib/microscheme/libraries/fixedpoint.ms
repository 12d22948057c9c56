;;; Unsigned numbers with four decimals. (fp 4 5000) is 4.5. The whole part wraps at 15 bits, and
;;; further decimals are dropped.

(include "libraries/decimal-pairs.ms")

(define (fp whole fraction) (cons whole fraction))
(define (fp? object) (%decimal-pair? object))
(define (whole x) (car x))
(define (frac x) (cdr x))

(define (%fp n) (%split n (%shift 1 15)))

(define (fp+ a b) (%fp (%add (%join a) (%join b))))
(define (fp- a b) (%fp (%subtract (%join a) (%join b))))

(define (fp* a b)
  (%fp (%add (%join (fp (* (whole a) (whole b)) (div (%multiply (frac a) (frac b)) 10000)))
             (%cross-product a b))))

;; Long division. Ten times a remainder might not fit, so each decimal takes two steps.
(define (fp/ a b)
  (let ((divisor (%join b)))
    (do ((factors '(5 2 5 2 5 2 5 2) (cdr factors))
         (result (& (div (%join a) divisor) 32767)
                 (%add (%multiply result (car factors))
                       (div (%multiply rest (car factors)) divisor)))
         (rest (mod (%join a) divisor) (mod (%multiply rest (car factors)) divisor)))
        ((null? factors) (%fp result)))))

(define (fp= a b) (= (%join a) (%join b)))
(define (fp< a b) (< (%join a) (%join b)))
(define (fp> a b) (fp< b a))
(define (fp<= a b) (not (fp< b a)))
(define (fp>= a b) (not (fp< a b)))
