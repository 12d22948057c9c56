;;; Comparing strings, and their beginnings and ends.

(define (common-prefix a b)
  (let ((limit (min (string-length a) (string-length b))))
    (do ((count 0 (+ count 1)))
        ((or (= count limit) (not (char=? (string-ref a count) (string-ref b count)))) count))))

(define (common-suffix a b) (common-prefix (string-reverse a) (string-reverse b)))
(define (suffix? a b) (stands-at? a b (- (string-length b) (string-length a))))

(define (compare a b offset less same greater)
  ((cond ((string<? a b) less) ((string=? a b) same) (else greater))
   (+ offset (common-prefix a b))))

;; Defines a procedure and its twin that ignores case.
(define-syntax define-twins
  (syntax-rules ()
    ((_ (name name-ci a b argument ...) offset body)
     (begin (define-paired (name a b argument ...) offset body)
            (define (name-ci first second . rest)
              (apply name (folded first) (folded second) rest))))))

(define-twins (string-prefix-length string-prefix-length-ci a b) offset (common-prefix a b))
(define-twins (string-suffix-length string-suffix-length-ci a b) offset (common-suffix a b))
(define-twins (string-prefix? string-prefix-ci? a b) offset (stands-at? a b 0))
(define-twins (string-suffix? string-suffix-ci? a b) offset (suffix? a b))
(define-twins (string= string-ci= a b) offset (string=? a b))
(define-twins (string<> string-ci<> a b) offset (not (string=? a b)))
(define-twins (string< string-ci< a b) offset (string<? a b))
(define-twins (string> string-ci> a b) offset (string>? a b))
(define-twins (string<= string-ci<= a b) offset (string<=? a b))
(define-twins (string>= string-ci>= a b) offset (string>=? a b))

(define-twins (string-compare string-compare-ci a b less same greater) offset
  (compare a b offset less same greater))

(define string-hash
  (case-lambda
    ((text) (%string-hash text))
    ((text bound . range)
     (let ((hash (%string-hash (part text range)))) (if (= bound 0) hash (modulo hash bound))))))

(define (string-hash-ci text . rest) (apply string-hash (folded text) rest))
