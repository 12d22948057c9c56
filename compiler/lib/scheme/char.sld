;;; Classes and cases of characters: all of Unicode where there is a system, ASCII elsewhere.
(define-library (scheme char)
  (import (scheme base) (smidge primitives) (smidge internal equivalence) (smidge internal system))
  (export char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?
          digit-value char-upcase char-downcase char-foldcase
          char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
          string-upcase string-downcase string-foldcase
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?)
  (begin
    (define-syntax by-range
      (syntax-rules ()
        ((_ char ascii unicode)
         (cond-expand (system (if (char<? char #\x80) ascii unicode)) (else ascii)))))

    (define (between? char low high) (and (char>=? char low) (char<=? char high)))
    (define (offset char distance) (integer->char (%add (char->integer char) distance)))

    (define (char-upper-case? char) (by-range char (between? char #\A #\Z) (%char-has? char 2)))
    (define (char-lower-case? char) (by-range char (between? char #\a #\z) (%char-has? char 3)))

    (define (char-numeric? char)
      (by-range char (between? char #\0 #\9) (and (%digit-value char) #t)))

    (define (char-alphabetic? char)
      (by-range char (or (char-lower-case? char) (char-upper-case? char)) (%char-has? char 0)))

    (define (char-whitespace? char)
      (by-range char (or (eq? char #\space) (between? char #\tab #\return)) (%char-has? char 1)))

    (define (digit-value char)
      (by-range char
                (and (char-numeric? char) (%subtract (char->integer char) 48))
                (%digit-value char)))

    (define (char-upcase char)
      (by-range char (if (char-lower-case? char) (offset char -32) char) (%char-case char 0)))

    (define (char-downcase char)
      (by-range char (if (char-upper-case? char) (offset char 32) char) (%char-case char 1)))

    (define (char-foldcase char) (by-range char (char-downcase char) (%char-case char 2)))

    (define-syntax recase
      (syntax-rules ()
        ((_ text mapping char-case)
         (cond-expand (system (%string-case text mapping)) (else (string-map char-case text))))))

    (define (string-upcase text) (recase text 0 char-upcase))
    (define (string-downcase text) (recase text 1 char-downcase))
    (define (string-foldcase text) (recase text 2 char-foldcase))

    (define-syntax folded
      (syntax-rules ()
        ((_ fold related?) (%comparison (a b) (related? (fold a) (fold b))))))

    (define char-ci=? (folded char-foldcase char=?))
    (define char-ci<? (folded char-foldcase char<?))
    (define char-ci>? (folded char-foldcase char>?))
    (define char-ci<=? (folded char-foldcase char<=?))
    (define char-ci>=? (folded char-foldcase char>=?))
    (define string-ci=? (folded string-foldcase string=?))
    (define string-ci<? (folded string-foldcase string<?))
    (define string-ci>? (folded string-foldcase string>?))
    (define string-ci<=? (folded string-foldcase string<=?))
    (define string-ci>=? (folded string-foldcase string>=?))))
