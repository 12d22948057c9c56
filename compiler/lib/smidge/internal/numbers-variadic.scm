;;; The procedures that take any number of numbers. A call with two is one instruction.

(define + (variadic %add (() 0) ((a) (%multiply a 1))))
(define * (variadic %multiply (() 1) ((a) (%multiply a 1))))
(define - (variadic %subtract ((a) (negate a))))
(define / (variadic %divide ((a) (%divide 1 a))))

(define-syntax comparison
  (syntax-rules ()
    ((_ holds?)
     (case-lambda
       ((a b) (holds? a b))
       ((a b c) (and (holds? a b) (holds? b c)))
       ((a . rest) (chain? holds? a rest))))))

(define < (comparison %<))
(define = (comparison %=))
(define <= (comparison %<=))
(define > (comparison %>))
(define >= (comparison %>=))

;; The winner, made inexact if the loser is.
(define (prefer winner loser)
  (if (%float? loser) (inexact winner) winner))

(define (larger a b) (if (%< a b) (prefer b a) (prefer a b)))
(define (smaller a b) (if (%> a b) (prefer b a) (prefer a b)))
(define max (variadic larger ((a) a)))
(define min (variadic smaller ((a) a)))

;; The compiler puts these in place of (apply + items) and the like.
(define (apply-+ items) (if (eq? items '()) 0 (+ (fold-left %add (car items) (cdr items)))))
(define (apply-* items) (if (eq? items '()) 1 (* (fold-left %multiply (car items) (cdr items)))))
(define (apply-max items) (fold-left larger (first-argument items) (cdr items)))
(define (apply-min items) (fold-left smaller (first-argument items) (cdr items)))
(define (first-argument items) (if (eq? items '()) (%fail 'arity items) (car items)))

(define (common-multiple a b)
  (absolute (%multiply a (if (%= b 0) b (quotient b (euclid a b))))))

(define gcd (variadic euclid (() 0) ((a) (absolute a))))
(define lcm (variadic common-multiple (() 1) ((a) (absolute a))))
