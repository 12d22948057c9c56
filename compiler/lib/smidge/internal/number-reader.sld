;;; Text as numbers. No text is a fault: what cannot be read gives #f.
;;;
;;; A cursor is the pair of a string and an index. The procedures that read from it give #f on
;;; failure, and then its position means nothing.
(define-library (smidge internal number-reader)
  (import (smidge internal binary) (only (smidge internal numbers) expt inexact integer?))
  (export string->number)
  (cond-expand
    (full-numbers
     (import (only (smidge internal bignum) integer-bits)
             (only (scheme complex) make-polar make-rectangular))
     (include "read-tower.scm"))
    (else (include "read-small.scm")))
  (begin
    (define string->number
      (case-lambda
        ((text) (read-prefixed (cons text 0) 10 #f #f))
        ((text radix)
         (if (and (>= radix 2) (<= radix 36))
             (read-prefixed (cons text 0) radix #f #f)
             (out-of-range radix)))))

    (define (at-end? cursor) (= (cdr cursor) (%string-length (car cursor))))
    (define (advance! cursor) (%set-cdr! cursor (+ (cdr cursor) 1)))

    ;; The code of the next character in lower case, or 0 at the end.
    (define (next-code cursor)
      (if (at-end? cursor)
          0
          (let ((code (%char->integer (%string-ref (car cursor) (cdr cursor)))))
            (if (> code 64) (%or code 32) code))))

    (define (accept! cursor char)
      (and (eq? (next-code cursor) (%char->integer char)) (begin (advance! cursor) #t)))

    ;; Moves only if the whole word is there.
    (define (accept-word! cursor word)
      (let ((start (cdr cursor)))
        (let next ((i 0))
          (cond ((= i (%string-length word)) #t)
                ((accept! cursor (%string-ref word i)) (next (+ i 1)))
                (else (%set-cdr! cursor start) #f)))))

    ;; exactness is #\e, #\i or #f.
    (define (read-prefixed cursor radix radix-named? exactness)
      (if (accept! cursor #\#)
          (let ((letter (%integer->char (next-code cursor))))
            (and (not (at-end? cursor))
                 (begin
                   (advance! cursor)
                   (if (or (eq? letter #\e) (eq? letter #\i))
                       (and (not exactness) (read-prefixed cursor radix radix-named? letter))
                       (let ((radix (letter->radix letter)))
                         (and radix (not radix-named?)
                              (read-prefixed cursor radix #t exactness)))))))
          (let ((z (read-number cursor radix exactness)))
            (and (at-end? cursor) z))))

    (define (letter->radix letter)
      (cond ((eq? letter #\x) 16) ((eq? letter #\b) 2) ((eq? letter #\o) 8)
            (else (and (eq? letter #\d) 10))))

    ;; 1, -1, or #f if there is none.
    (define (read-sign cursor)
      (if (accept! cursor #\-) -1 (and (accept! cursor #\+) 1)))

    ;; Appends the digits that follow to value, which is #f if there has been none.
    (define (read-digits cursor value sign radix)
      (let* ((code (next-code cursor))
             (digit (cond ((> code 96) (- code 87)) ((< code 58) (- code 48)) (else -1))))
        (if (and (>= digit 0) (< digit radix))
            (begin
              (advance! cursor)
              (read-digits cursor (append-digit (or value 0) (* digit sign) radix) sign radix))
            value)))

    (define (read-real cursor radix exactness)
      (let ((sign (read-sign cursor)))
        (cond ((and sign (accept-word! cursor "inf.0"))
               (and (not (eq? exactness #\e)) (* sign +inf.0)))
              ((and sign (accept-word! cursor "nan.0")) (and (not (eq? exactness #\e)) +nan.0))
              (else (read-finite cursor (or sign 1) radix exactness)))))

    (define (read-finite cursor sign radix exactness)
      (let ((whole (read-digits cursor #f sign radix)) (point (+ (cdr cursor) 1)))
        (define (finish x decimal?)
          (cond ((not x) #f)
                ((eq? exactness #\e) (exactly x))
                ((not (or exactness decimal?)) x)
                ((= x 0) (* sign 0.0))
                (else (inexact x))))
        (cond ((accept! cursor #\/)
               (let ((bottom (read-digits cursor #f 1 radix)))
                 (and whole bottom (> bottom 0) (finish (/ whole bottom) #f))))
              ((or (at-end? cursor) (not (eq? radix 10))) (finish whole #f))
              ((accept! cursor #\.)
               (let ((digits (read-digits cursor whole sign 10)))
                 (finish (read-exponent cursor digits (- point (cdr cursor)) exactness) #t)))
              (else (let ((x (read-exponent cursor whole 0 exactness)))
                      (finish x (>= (cdr cursor) point)))))))

    ;; digits * 10^places, and times the exponent if one follows.
    (define (read-exponent cursor digits places exactness)
      (let ((exponent (if (accept-exponent-marker! cursor)
                          (read-digits cursor #f (or (read-sign cursor) 1) 10)
                          0)))
        (and digits exponent (scale-decimal digits places exponent exactness))))))
