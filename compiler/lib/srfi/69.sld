;;; SRFI 69, hash tables, with contains?, count and clear! from later standards.
(define-library (srfi 69)
  (import (scheme base) (scheme case-lambda) (scheme char) (smidge primitives)
          (smidge internal tables) (smidge internal hashes) (smidge internal strings))
  (export make-hash-table (rename %table? hash-table?) alist->hash-table
          (rename %table-same? hash-table-equivalence-function) hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set!
          (rename %table-remove! hash-table-delete!) (rename %table-clear! hash-table-clear!)
          hash-table-exists? (rename hash-table-exists? hash-table-contains?)
          hash-table-update! hash-table-update!/default
          (rename %table-count hash-table-size) (rename %table-count hash-table-count)
          hash-table-keys hash-table-values hash-table-walk hash-table-fold hash-table->alist
          hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (begin
    (define-syntax bounded
      (syntax-rules ()
        ((_ name (object) value)
         (case-lambda
           ((object) value)
           ((object bound) (modulo (name object) bound))))))

    (define hash (bounded hash (object) (or (%equal-hash object) 0)))
    (define hash-by-identity (bounded hash-by-identity (object) (or (%eqv-hash object) 0)))
    (define string-hash (bounded string-hash (text) (%string-hash text)))
    (define string-ci-hash (bounded string-ci-hash (text) (%string-hash (string-foldcase text))))

    (define (identity-test? same?) (or (eq? same? eq?) (eq? same? eqv?)))

    (define (folded-hash key)
      (if (string? key) (string-ci-hash key) (%equal-hash key)))

    (define make-hash-table
      (case-lambda
        (() (%make-table equal? %equal-hash))
        ((same?)
         (%make-table same?
                      (cond ((identity-test? same?) %eqv-hash)
                            ((cond-expand (large (eq? same? string-ci=?)) (else #f)) folded-hash)
                            (else %equal-hash))))
        ((same? hash . hints) (%make-table same? (if (identity-test? same?) %eqv-hash hash)))))

    (define (hash-table-hash-function table)
      (let ((own (%table-hash table)))
        (cond ((eq? own %equal-hash) hash)
              ((eq? own %eqv-hash) hash-by-identity)
              ((eq? own folded-hash) string-ci-hash)
              (else own))))

    (define (hash-table-exists? table key) (pair? (%table-entry table key)))

    (define hash-table-ref
      (case-lambda
        ((table key) (cdr (or (%table-entry table key) (error "no such key" key))))
        ((table key fail) (hash-table-ref table key fail values))
        ((table key fail succeed)
         (let ((entry (%table-entry table key)))
           (if entry (succeed (cdr entry)) (fail))))))

    (define (hash-table-ref/default table key default)
      (let ((entry (%table-entry table key)))
        (if entry (cdr entry) default)))

    (define (hash-table-set! table key value)
      (let ((entry (%table-entry table key)))
        (if entry (%set-cdr! entry value) (%table-add! table (cons key value)))))

    (define hash-table-update!
      (case-lambda
        ((table key update) (hash-table-set! table key (update (hash-table-ref table key))))
        ((table key update fail)
         (hash-table-set! table key (update (hash-table-ref table key fail))))))

    (define (hash-table-update!/default table key update default)
      (hash-table-set! table key (update (hash-table-ref/default table key default))))

    (define (collect table part)
      (%table-fold table (lambda (entry parts) (cons (part entry) parts)) '()))

    (define (hash-table-keys table) (collect table car))
    (define (hash-table-values table) (collect table cdr))

    (define (hash-table->alist table)
      (collect table (lambda (entry) (cons (car entry) (cdr entry)))))

    ;; This works from a list of the entries, so `combine` may use and change the table.
    (define (hash-table-fold table combine initial)
      (do ((entries (%table-fold table cons '()) (cdr entries))
           (result initial (combine (caar entries) (cdar entries) result)))
          ((null? entries) result)))

    (define (hash-table-walk table visit)
      (for-each (lambda (entry) (visit (car entry) (cdr entry))) (%table-fold table cons '())))

    (define (adjoin! table key value)
      (unless (%table-entry table key) (%table-add! table (cons key value))))

    (define (alist->hash-table entries . arguments)
      (let ((table (apply make-hash-table arguments)))
        (for-each (lambda (entry) (adjoin! table (car entry) (cdr entry))) entries)
        table))

    (define (hash-table-merge! table other)
      (hash-table-walk other (lambda (key value) (hash-table-set! table key value)))
      table)

    (define (hash-table-copy table . mutable?)
      (hash-table-merge! (%make-table (%table-same? table) (%table-hash table)) table))))
