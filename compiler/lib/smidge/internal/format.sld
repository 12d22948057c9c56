;;; `format`. The compiler takes a literal template apart itself (src/scheme/format) and calls the
;;; names that start with %, so the reader of templates here is linked only for a computed one.
(define-library (smidge internal format)
  (import (scheme base) (scheme case-lambda) (scheme write) (only (scheme char) char-downcase)
          (smidge internal decimals) (only (smidge classic) call-with-output-string))
  (export format number->decimal-string
          %displayed %written %in-radix %inexact-text %padded %display-decimals %deliver)
  (begin
    (define (piece->string piece)
      (cond ((string? piece) piece) ((char? piece) (string piece)) (else (number->string piece))))

    (define (number->decimal-string x places)
      (let ((text ""))
        (%put-decimals x places
                       (lambda (piece) (set! text (string-append text (piece->string piece)))))
        text))

    (define (%display-decimals x places) (%put-decimals x places (lambda (piece) (display piece))))

    (define (%displayed object)
      (cond ((string? object) object)
            ((char? object) (string object))
            ((number? object) (number->string object))
            ((symbol? object) (symbol->string object))
            (else (call-with-output-string (lambda (port) (display object port))))))

    (define (%written object) (call-with-output-string (lambda (port) (write object port))))
    (define (%in-radix n radix) (number->string n radix))
    (define (%inexact-text x) (number->string (inexact x)))

    ;; Zeros go between a sign and its digits.
    (define (%padded text width fill right-aligned?)
      (let* ((size (string-length text)) (gap (max 0 (- width size)))
             (padded (make-string (+ size gap) fill)))
        (do ((index 0 (+ index 1)))
            ((= index size) padded)
          (let* ((char (string-ref text index))
                 (sign? (and (eq? fill #\0) (eq? index 0) (eq? char #\-))))
            (string-set! padded (if (and right-aligned? (not sign?)) (+ index gap) index) char)))))

    (define (%deliver destination text)
      (cond ((not destination) text)
            ((eq? destination #t) (write-string text))
            (else (write-string text destination))))

    (define (format first . rest)
      (if (string? first)
          (fill-in first rest)
          (%deliver first (fill-in (car rest) (cdr rest)))))

    ;; `size` and `detail` are the parameters before and after a comma, or #f.
    (define (directive->string letter size detail at? object)
      (let ((text (case letter
                    ((#\a #\c #\d) (%displayed object))
                    ((#\s) (%written object))
                    ((#\b) (%in-radix object 2))
                    ((#\o) (%in-radix object 8))
                    ((#\x) (%in-radix object 16))
                    (else (if (integer? detail)
                              (number->decimal-string object detail)
                              (%inexact-text object))))))
        (%padded text (or size 0) (if (char? detail) detail #\space)
                 (or at? (not (memq letter '(#\a #\s #\c)))))))

    (define (fill-in template objects)
      (define index 0)
      (define (more?) (< index (string-length template)))
      (define (malformed) (error "format: malformed template" template))

      (define (take)
        (unless (more?) (malformed))
        (set! index (+ index 1))
        (string-ref template (- index 1)))

      (define (accept char) (and (more?) (eq? (string-ref template index) char) (take)))

      (define (number so-far)
        (if (and (more?) (char<=? #\0 (string-ref template index) #\9))
            (number (+ (* (or so-far 0) 10) (- (char->integer (take)) 48)))
            so-far))

      (define (next-object)
        (when (null? objects) (error "format: too few arguments for" template))
        (let ((object (car objects)))
          (set! objects (cdr objects))
          object))

      (define (directive)
        (let* ((size (number #f))
               (detail (and (accept #\,) (if (accept #\') (take) (number #f))))
               (at? (accept #\@))
               (letter (char-downcase (take))))
          (cond ((or (and (integer? detail) (not (eq? letter #\f)))
                     (and at? (not (memq letter '(#\a #\s)))))
                 (malformed))
                ((memq letter '(#\a #\s #\c #\d #\b #\o #\x #\f))
                 (directive->string letter size detail at? (next-object)))
                ((or size detail) (malformed))
                ((eq? letter #\~) "~")
                ((memq letter '(#\% #\n)) "\n")
                (else (malformed)))))

      (let loop ((chars '()))
        (cond ((accept #\~) (loop (append (reverse (string->list (directive))) chars)))
              ((more?) (loop (cons (take) chars)))
              ((pair? objects) (error "format: too many arguments for" template))
              (else (list->string (reverse chars))))))))
