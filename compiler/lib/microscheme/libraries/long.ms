;;; Unsigned integers of eight digits, which wrap. (long 99 4020) is 994020.

(include "libraries/decimal-pairs.ms")

(define (long high low) (cons high low))
(define (long? object) (%decimal-pair? object))
(define (hi n) (car n))
(define (lo n) (cdr n))

(define l0 (long 0 0))
(define l1 (long 0 1))

(define (%long n) (%split n 10000))

(define (l+ a b) (%long (%add (%join a) (%join b))))
(define (l- a b) (%long (%subtract (%join a) (%join b))))
(define (l* a b) (%long (%join (long (mod (%cross-product a b) 10000) (%multiply (lo a) (lo b))))))
(define (l/ a b) (%long (div (%join a) (%join b))))

(define (l= a b) (= (%join a) (%join b)))
(define (l< a b) (< (%join a) (%join b)))
(define (l> a b) (l< b a))
(define (l<= a b) (not (l< b a)))
(define (l>= a b) (not (l< a b)))
