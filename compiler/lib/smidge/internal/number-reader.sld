;;; Text as numbers. No text is a fault: what cannot be read gives #f.
;;;
;;; Each reader takes the text from an index to its end. They are written for size, since a program
;;; that parses its input must fit an Uno.
(define-library (smidge internal number-reader)
  (import (smidge internal binary))
  (export string->number string->integer)
  (cond-expand
    (full-numbers
     (import (only (smidge internal bignum) integer-bits)
             (only (scheme base) exact? expt inexact string-append substring)
             (only (scheme complex) make-polar make-rectangular))
     (include "read-tower.scm"))
    (else (include "read-small.scm")))
  (begin
    (define string->number
      (case-lambda
        ((text) (read-prefixed text 0 #f 10 #f))
        ((text radix)
         (if (and (>= radix 2) (<= radix 36))
             (read-prefixed text 0 #f radix #f)
             (out-of-range radix)))))

    ;; Decimal digits with an optional sign, in a fraction of the code.
    (define (string->integer text)
      (cond-expand (full-numbers (read-real text 0 10 #f #t)) (else (read-integer text))))

    ;; With letters in lower case, or #f past the end.
    (define (char-at text i)
      (and (< i (%string-length text))
           (let ((code (%char->integer (%string-ref text i))))
             (%integer->char (if (> code 64) (%or code 32) code)))))

    ;; `exactness` is #\e, #\i or #f.
    (define (read-prefixed text i named-radix radix exactness)
      (if (eq? (char-at text i) #\#)
          (let ((letter (char-at text (+ i 1))) (i (+ i 2)))
            (if (or (eq? letter #\e) (eq? letter #\i))
                (and (not exactness) (read-prefixed text i named-radix radix letter))
                (let ((radix (cond ((eq? letter #\x) 16) ((eq? letter #\b) 2) ((eq? letter #\o) 8)
                                   (else (and (eq? letter #\d) 10)))))
                  (and radix (not named-radix) (read-prefixed text i radix radix exactness)))))
          (read-number text i radix exactness)))

    ;; 1, -1, or #f if there is none.
    (define (sign-at text i)
      (let ((char (char-at text i)))
        (if (eq? char #\-) -1 (and (eq? char #\+) 1))))

    (define (ends-with? text i word)
      (let next ((i i) (j 0))
        (let ((char (char-at word j)))
          (and (eq? (char-at text i) char) (or (not char) (next (+ i 1) (+ j 1)))))))

    ;; Under `digits-only?`, an integer with no point, slash or exponent.
    (define (read-real text i radix exact? digits-only?)
      (let* ((sign (sign-at text i)) (i (if sign (+ i 1) i)))
        (or (read-digits text i radix exact? digits-only? (or sign 1) #f #f)
            (and sign
                 (not digits-only?)
                 (cond ((ends-with? text i "inf.0") (* sign +inf.0))
                       (else (and (ends-with? text i "nan.0") +nan.0)))))))

    ;; `value` is #f before the first digit, and `places` before the point.
    (define (read-digits text i radix exact? digits-only? sign value places)
      (let* ((char (char-at text i))
             (i (+ i 1))
             (code (if char (%char->integer char) 0))
             (digit (- code (if (< code 58) 48 87))))
        (cond ((and (>= digit (if (< code 58) 0 10)) (< digit radix))
               ;; Places beyond a float's precision add nothing, and could overflow it.
               (if (and places (%float? value))
                   (read-digits text i radix exact? digits-only? sign value places)
                   (read-digits text i radix exact? digits-only? sign
                                (append-digit (or value 0) sign digit radix)
                                (and places (+ places 1)))))
              ((and digits-only? char) #f)
              ((eq? char #\.)
               (and (eq? radix 10) (not places)
                    (read-digits text i radix exact? digits-only? sign value 0)))
              ((not (and value (or char places))) value)
              ((eq? char #\/)
               (let ((bottom (read-digits text i radix exact? #t 1 #f #f)))
                 (and bottom (not places) (> bottom 0) (/ value bottom))))
              (else
               (let ((exponent (if char
                                   (and (eq? radix 10)
                                        (exponent-marker? char)
                                        (read-real text i 10 #f #t))
                                   0)))
                 (and exponent
                      (if (eq? value 0)
                          (* sign 0.0)
                          (scale-decimal value (or places 0) exponent exact?))))))))))
