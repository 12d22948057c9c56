;;; Equivalence, booleans, and the chaining that every n-ary comparison shares.
(define-library (smidge internal equivalence)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal numbers)
          (smidge internal bulk) (smidge internal cycles)
          (only (smidge internal binary) not chain?))
  (export (rename %eq? eq?) eqv? equal? not boolean? boolean=? %comparison %same-text?)
  (begin
    (define (eqv? a b)
      (cond-expand
        (full-numbers (or (%eqv? a b) (and (%record? a) (%record? b) (tower-eqv? a b))))
        (else (%eqv? a b))))

    (define (boolean? object) (or (eq? object #t) (eq? object #f)))

    ;; A procedure of one or more arguments from the test of two.
    (define-syntax %comparison
      (syntax-rules ()
        ((_ (a b) test)
         (case-lambda
           ((a b) test)
           ((first second third)
            (and (let ((a first) (b second)) test) (let ((a second) (b third)) test)))
           ((first . rest) (chain? (lambda (a b) test) first rest))))))

    (define boolean=? (%comparison (a b) (eq? a b)))

    (define-syntax same-items?
      (syntax-rules ()
        ((_ length ref a b (same? argument ...))
         (and (%= (length a) (length b))
              (let loop ((index (%subtract (length a) 1)))
                (or (%< index 0)
                    (and (same? (ref a index) (ref b index) argument ...)
                         (loop (%subtract index 1)))))))))

    (define-syntax same-scalars?
      (syntax-rules ()
        ((_ length ref match a b same?)
         (%in-bulk (length a)
                   (and (%= (length a) (length b)) (%= (match a 0 b 0 (length a)) (length a)))
                   (same-items? length ref a b (same?))))))

    (define (%same-text? a b) (same-scalars? %string-length %string-ref %match-chars a b %eqv?))

    ;; `met?` is false, or tells whether two containers are already being compared.
    (define (same-contents? a b met?)
      (cond ((eqv? a b) #t)
            ((pair? a)
             (and (pair? b)
                  (or (and met? (met? a b))
                      (and (same-contents? (car a) (car b) met?)
                           (same-contents? (cdr a) (cdr b) met?)))))
            ((string? a) (and (string? b) (%same-text? a b)))
            ((vector? a)
             (and (vector? b)
                  (or (and met? (met? a b))
                      (same-items? %vector-length %vector-ref a b (same-contents? met?)))))
            (else
             (and (bytevector? a)
                  (bytevector? b)
                  (same-scalars? %bytevector-length %bytevector-ref %match-bytes a b %eq?)))))

    ;; Most comparisons end within this many containers, and so never pay for a search for cycles.
    (define patience 1000)

    (define (meeting-recorder root)
      (let ((steps 0) (partners #f))
        (lambda (a b)
          (set! steps (%add steps 1))
          (when (and (%= steps patience) (%circular? root))
            (set! partners (%make-marks)))
          (and partners
               (let ((mark (%mark! partners a '())))
                 (or (memq b (cdr mark))
                     (begin (%set-cdr! mark (cons b (cdr mark))) #f)))))))

    (define (equal? a b)
      (cond-expand
        (large (let ((met? (and (or (pair? a) (vector? a)) (meeting-recorder a))))
                 (and (same-contents? a b met?) #t)))
        (else (same-contents? a b #f))))))
