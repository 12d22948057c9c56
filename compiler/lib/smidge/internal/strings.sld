;;; Characters and strings, as far as they need no knowledge of Unicode.
(define-library (smidge internal strings)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal arrays)
          (smidge internal bulk) (smidge internal equivalence))
  (export (rename %char? char?) (rename %char->integer char->integer)
          (rename %integer->char integer->char) (rename %string? string?)
          (rename %string-length string-length) (rename %string-ref string-ref)
          (rename %string-set! string-set!) char=? char<? char>? char<=? char>=? make-string string
          string=? string<? string>? string<=? string>=? substring string-append string->list
          list->string string-copy string-copy! string-fill! string-map string-for-each
          %string-hash apply-string-append)
  (begin
    (define char=? (%comparison (a b) (%= (char->integer a) (char->integer b))))
    (define char<? (%comparison (a b) (%< (char->integer a) (char->integer b))))
    (define char>? (%comparison (a b) (%> (char->integer a) (char->integer b))))
    (define char<=? (%comparison (a b) (%<= (char->integer a) (char->integer b))))
    (define char>=? (%comparison (a b) (%>= (char->integer a) (char->integer b))))

    (define make-string
      (case-lambda
        ((size) (%make-string size #\space))
        ((size fill) (%make-string size fill))))

    (define string
      (case-lambda
        ((char) (%make-string 1 char))
        (chars (list->string chars))))

    (define (list->string chars) (%list->array make-string %string-set! chars))
    (define string->list (%array->list string->list %string-length %string-ref))

    (define string-copy
      (%array-copy string-copy %string-length %string-ref make-string %string-set! %copy-chars!))

    (define (substring text start end) (string-copy text start end))

    (define string-copy!
      (%array-copier string-copy! %string-length %string-ref %string-set! %copy-chars!))
    (define string-fill! (%array-filler string-fill! %string-length %string-set! %fill-chars!))
    (define apply-string-append
      (%array-joiner %string-length %string-ref make-string %string-set! %copy-chars!))
    (define (string-append . strings) (apply-string-append strings))
    (define string-map
      (%array-mapper %string-length %string-ref make-string %string-set! string->list list->string))
    (define string-for-each (%array-walker %string-length %string-ref string->list))

    ;; Negative, zero or positive as `a` sorts before, with or after `b`.
    (define (compare a b)
      (let loop ((index (%same-chars a b)))
        (if (and (%< index (string-length a)) (%< index (string-length b)))
            (let ((difference (%subtract (char->integer (string-ref a index))
                                         (char->integer (string-ref b index)))))
              (if (%= difference 0) (loop (%add index 1)) difference))
            (%subtract (string-length a) (string-length b)))))

    (define string=? (%comparison (a b) (%same-text? a b)))
    (define string<? (%comparison (a b) (%< (compare a b) 0)))
    (define string>? (%comparison (a b) (%> (compare a b) 0)))
    (define string<=? (%comparison (a b) (%<= (compare a b) 0)))
    (define string>=? (%comparison (a b) (%>= (compare a b) 0)))

    ;; Below 2^24, so that no step overflows 32 bits.
    (define (%string-hash text)
      (do ((index 0 (%add index 1))
           (hash 0 (%and (%add (%multiply hash 31) (char->integer (string-ref text index)))
                         #xffffff)))
          ((%= index (string-length text)) hash)))))
