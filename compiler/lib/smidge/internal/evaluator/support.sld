;;; What the macros of `eval` call at run time.
;;;
;;; The VM reaches a record's fields by fixed numbers only, so a record that `eval` makes has one
;;; field, a vector. Its type is a descriptor like the compiler's, with the vector's names added.

(define-library (smidge internal evaluator support)
  (export %by-arity %make-type %constructor %predicate %accessor %modifier %car %cdr)
  (re-export (only (smidge internal runtime) %parameterize %guard %guard-all %delay %delay-force))
  (import (scheme base) (smidge primitives))
  (begin
    (define (takes? formals arguments)
      (if (pair? formals)
          (and (pair? arguments) (takes? (cdr formals) (cdr arguments)))
          (or (symbol? formals) (null? arguments))))

    ;; Each clause is a pair of formals and a procedure.
    (define (%by-arity . clauses)
      (lambda arguments
        (let try ((clauses clauses))
          (cond ((null? clauses) (%fail 'arity (length arguments)))
                ((takes? (caar clauses) arguments) (apply (cdar clauses) arguments))
                (else (try (cdr clauses)))))))

    (define (%make-type name fields) (%record 24 name '(fields) fields))
    (define (field-count type) (length (%field type 3)))

    (define (field-index type field)
      (- (field-count type) (length (or (memq field (%field type 3)) (error "not a field" field)))))

    (define (%constructor type given)
      (let ((indices (map (lambda (field) (field-index type field)) given)))
        (lambda contents
          (unless (takes? given contents) (%fail 'arity (length contents)))
          (do ((fields (make-vector (field-count type) #f))
               (indices indices (cdr indices))
               (contents contents (cdr contents)))
              ((null? indices) (%record type fields))
            (vector-set! fields (car indices) (car contents))))))

    (define (%predicate type)
      (lambda (object) (%instance? object type)))

    (define (%accessor type field)
      (let ((index (field-index type field)))
        (lambda (record) (vector-ref (%record-ref record type 1) index))))

    (define (%modifier type field)
      (let ((index (field-index type field)))
        (lambda (record value) (vector-set! (%record-ref record type 1) index value))))))
