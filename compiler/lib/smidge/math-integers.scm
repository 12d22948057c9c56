;;; Elementary number theory.

(define (coprime? a b) (= (gcd a b) 1))
(define (divisible? a b) (= (remainder a b) 0))
(define (eqmod? a b modulus) (= (modulo a modulus) (modulo b modulus)))

;; Of residues. Without the tower it doubles and adds where the product could overflow.
(define (multiply-mod a b modulus)
  (cond-expand
    (full-numbers (remainder (* a b) modulus))
    (else (if (<= modulus 46341)
              (remainder (* a b) modulus)
              (repeat (lambda (a b) (modulo (- a (- modulus b)) modulus)) 0 a b)))))

(define (expt-mod base exponent modulus)
  (repeat (lambda (a b) (multiply-mod a b modulus))
          (modulo 1 modulus) (modulo base modulus) exponent))

;; The Miller-Rabin test. The first 4 primes as bases make it certain for 31 bits, and the first 13
;; below 3 * 10^24.
(define (prime? n)
  (and (> n 1)
       (every (lambda (base) (or (= n base) (and (not (divisible? n base)) (passes? n base))))
              (if (<= n 2147483647) '(2 3 5 7) '(2 3 5 7 11 13 17 19 23 29 31 37 41)))))

;; Taking square roots of base^(n-1), a prime gives 1 until it gives -1 or the exponent is odd.
(define (passes? n base)
  (let halve ((exponent (- n 1)) (first? #t))
    (let ((residue (expt-mod base exponent n)))
      (if (= residue 1)
          (or (odd? exponent) (halve (quotient exponent 2) #f))
          (and (not first?) (= residue (- n 1)))))))

;; In rising order, each as often as it divides n. Trial division ends once what is left is prime.
(define (prime-factors n)
  (unless (and (exact-integer? n) (> n 0)) (error "not a positive integer" n))
  (let split ((n n) (from 2))
    (cond ((= n 1) '())
          ((prime? n) (list n))
          (else (do ((factor from (+ factor (if (= factor 2) 1 2))))
                    ((divisible? n factor) (cons factor (split (quotient n factor) factor))))))))

(define (merge a b)
  (cond ((null? a) b)
        ((or (null? b) (< (car a) (car b))) (cons (car a) (merge (cdr a) b)))
        ((= (car a) (car b)) (merge (cdr a) b))
        (else (merge b a))))

(define (divisors n)
  (fold-left (lambda (known factor) (merge known (map (lambda (d) (* d factor)) known)))
             '(1)
             (prime-factors n)))

;; A prime p counts as p - 1 the last time that it appears.
(define (phi n)
  (do ((factors (prime-factors n) (cdr factors))
       (count 1 (* count (- (car factors) (if (memv (car factors) (cdr factors)) 0 1)))))
      ((null? factors) count)))

(define (primitive-root? root p)
  (and (prime? p)
       (not (divisible? root p))
       (every (lambda (factor) (not (= (expt-mod root (quotient (- p 1) factor) p) 1)))
              (prime-factors (- p 1)))))

(define (primitive-root p)
  (and (prime? p) (do ((root 1 (+ root 1))) ((primitive-root? root p) root))))

;; The least k for which root^k is a modulo p, or #f.
(define (ind root a p)
  (let search ((k 0) (power 1))
    (cond ((eqmod? power a p) k)
          ((>= k (- p 1)) #f)
          (else (search (+ k 1) (multiply-mod power (modulo root p) p))))))
