;;; Numbers as vectors of character codes.

(define zerocode 48)

(define (charzero? code) (= code zerocode))
(define (charnotzero? code) (not (charzero? code)))

(define (%digit-codes n width)
  (let ((codes (make-vector width)))
    (do ((index width (- index 1))
         (rest n (div rest 10)))
        ((zero? index) codes)
      (vector-set! codes (- index 1) (+ (mod rest 10) zerocode)))))

;; Five digits.
(define (number->ascii n) (%digit-codes n 5))

;; Eight digits.
(define (long->ascii n) (%digit-codes (%add (%multiply (car n) 10000) (cdr n)) 8))

;; The last digit always stays, so that zero is not left blank.
(define (trim-leading-zeros codes)
  (let ((first (vector-first codes charnotzero?))
        (last (vector-last codes)))
    (sub-vector codes (if (< first last) first last) last)))
