;;; The main loop of a procedural macro, which expands one use after another, for each way of
;;; writing one.

(define-library (smidge internal transformers)
  (export define-macro er-macro-transformer sc-macro-transformer rsc-macro-transformer)
  (import (scheme base) (smidge internal closures) (smidge internal compiler-link))
  (begin
    (define (serve expand)
      (%ask-compiler (list (expand (%receive-form))))
      (serve expand))

    (define (define-macro procedure)
      (serve (lambda (form) (apply procedure (cdr form)))))

    (define (er-macro-transformer procedure)
      (serve (lambda (form) (procedure form (make-rename) %same-binding?))))

    (define (sc-macro-transformer procedure)
      (serve (lambda (form) (close-syntax (procedure form #f) #t))))

    (define (rsc-macro-transformer procedure)
      (serve (lambda (form) (procedure form #t))))

    (define (make-rename)
      (let ((renamed '()))
        (lambda (name)
          (unless (assq name renamed)
            (set! renamed (cons (cons name (close-syntax name #t)) renamed)))
          (cdr (assq name renamed)))))))
