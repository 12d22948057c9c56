;;; The functions between numbers and strings.

;; Chr$(code): the string of one character
(define (chr$ code) (%make-string 1 (%integer->char (whole code))))

;; Asc(text): the code of a string's first character, or 0 if it is empty
(define (asc text) (greater (code-at text 0) 0))

;; Str$(x[, width[, decimals]]): a number as short text, or with `width` characters before its point
(define str$
  (case-lambda
    ((x) (if (%integer? x) (number->string x) (float-text x)))
    ((x width) (padded (str$ x) (whole width)))
    ((x width decimals) (%number-field x (whole width) (whole decimals) #f #f))))

(define (float-text x)
  (number->string (if (and (< (absolute x) 1e9) (= x (%truncate x))) (%truncate x) x)))

;; `Read` gives a string variable the text of a number.
(define (%data-text item) (if (%string? item) item (str$ item)))

;; With spaces in front, so that at least `width` characters stand before any point.
(define (padded text width)
  (join (space$ (- width (whole-length text))) text))

(define (whole-length text)
  (do ((index 0 (+ index 1)))
      ((let ((code (code-at text index))) (or (< code 0) (eq? code 46))) index)))

(define (%number-field x width decimals signed? grouped?)
  (let ((text (if (and signed? (>= x 0)) "+" "")))
    (%put-decimals x decimals (lambda (piece) (set! text (join text (piece->text piece)))))
    (padded (if grouped? (in-thousands text (whole-length text)) text) width)))

(define (piece->text piece)
  (cond ((%integer? piece) (number->string piece))
        ((%char? piece) (%make-string 1 piece))
        (else piece)))

(define (in-thousands text end)
  (if (and (> end 3) (is-digit? (code-at text (- end 4))))
      (let ((cut (- end 3)))
        (in-thousands (join (join (slice text 0 cut) ",") (slice text cut (size text))) cut))
      text))

(define (%text-field text width) (slice (join text (space$ width)) 0 width))

;; Val(text): the number that a string starts with, or 0; it knows &H, &O and &B
(define (val text)
  (let ((start (after-spaces text)))
    (if (eq? (code-at text start) 38)
        (read-bits text (+ start 1))
        (read-decimal text start))))

(define (read-bits text start)
  (let* ((letter (%or (code-at text start) 32))
         (radix (cond ((eq? letter 104) 16) ((eq? letter 98) 2) (else 8))))
    (let next ((index (+ start 1)) (n 0))
      (let* ((code (code-at text index)) (digit (if (> code 64) (+ (%and code 31) 9) (- code 48))))
        (if (within? digit 0 radix) (next (+ index 1) (+ (* n radix) digit)) n)))))

;; The digits make an integer for as long as they fit one. `scale` is #f before the point.
(define (read-decimal text start)
  (let* ((first (code-at text start)) (sign (if (eq? first 45) -1 1)))
    (let next ((index (if (or (eq? first 45) (eq? first 43)) (+ start 1) start)) (n 0) (scale #f))
      (let* ((code (code-at text index)) (digit (- code 48)))
        (cond ((within? digit 0 10)
               (next (+ index 1)
                     (+ (* (if (> n (quotient (- 2147483647 digit) 10)) (%to-float n) n) 10) digit)
                     (and scale (* scale 10))))
              ((and (eq? code 46) (not scale)) (next (+ index 1) n 1.0))
              (else
               (do ((exponent (if (eq? (%or code 32) 101) (read-decimal text (+ index 1)) 0)
                              (- exponent (sgn exponent)))
                    (n (* (if scale (/ n scale) n) sign) (if (> exponent 0) (* n 10.0) (/ n 10.0))))
                   ((or (< (absolute exponent) 1) (= n (* n 2))) n))))))))

;; Hex$(n[, digits]): the bits of an integer in hexadecimal, with zeros up to so many digits
(define hex$ (case-lambda ((n) (in-bits n 4 1)) ((n digits) (in-bits n 4 digits))))

;; Oct$(n[, digits]): the same in octal
(define oct$ (case-lambda ((n) (in-bits n 3 1)) ((n digits) (in-bits n 3 digits))))

;; Bin$(n[, digits]): the same in binary
(define bin$ (case-lambda ((n) (in-bits n 1 1)) ((n digits) (in-bits n 1 digits))))

;; The string is made once the digits are counted, and is filled on the way back.
(define (in-bits n bits least)
  (let next ((n (whole n)) (count 1))
    (let* ((rest (shift-in-zeros n bits))
           (digit (- n (%shift rest bits)))
           (text (if (and (= rest 0) (>= count least))
                     (%make-string count #\0)
                     (next rest (+ count 1)))))
      (%string-set! text (- (%string-length text) count)
                    (%integer->char (+ digit (if (< digit 10) 48 55))))
      text)))
