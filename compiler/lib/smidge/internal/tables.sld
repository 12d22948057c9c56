;;; The core of hash tables: a vector of buckets, each a list of entries (key . value).
;;;
;;; A key that has nothing but its identity is filed under its place in the heap, where there is a
;;; system to tell it, and otherwise in bucket 0. The collector moves objects, but only downward and
;;; in order, so if any key has moved then the highest has. The table watches that one, its anchor,
;;; and files all entries again when it moves, which costs about as much as the collection did.
(define-library (smidge internal tables)
  (import (scheme base) (smidge primitives) (smidge internal system))
  (export %make-table %table? %table-same? %table-hash %table-count
          %table-entry %table-add! %table-remove! %table-clear! %table-fold)
  (begin
    (define-record-type (table 7)
      (make-table same? hash buckets count anchor anchor-location)
      %table?
      (same? %table-same?)
      ;; Gives an integer, or false for a key that has only identity. False if all keys are such.
      (hash %table-hash)
      (buckets buckets set-buckets!)
      (count %table-count set-count!)
      (anchor anchor set-anchor!)
      (anchor-location anchor-location set-anchor-location!))

    (define (no-buckets) (make-vector 3 '()))
    (define (%make-table same? hash) (make-table same? hash (no-buckets) 0 #f -1))

    (define (%table-clear! table)
      (set-buckets! table (no-buckets))
      (set-count! table 0)
      (set-anchor! table #f))

    (define (own-hash table key) (and (%table-hash table) ((%table-hash table) key)))
    (define (location key) (cond-expand (system (%location key)) (else 0)))
    (define (index-of table hash) (%modulo hash (vector-length (buckets table))))

    (define (moved? table)
      (and (anchor table) (not (%= (location (anchor table)) (anchor-location table)))))

    ;; A location of `key` that agrees with how the entries are filed.
    (define (settled-location table key)
      (cond-expand
        (system
         (let ((place (location key)))
           (cond ((moved? table) (refile! table (buckets table)) (settled-location table key))
                 (else place))))
        (else 0)))

    (define (bucket-index table key)
      (index-of table (or (own-hash table key) (settled-location table key))))

    ;; Moves every entry into `new`, which may be the present vector. It reuses the buckets' pairs,
    ;; since allocating could move the keys again.
    (define (refile! table new)
      (let ((old (buckets table)))
        (when (anchor table) (set-anchor-location! table (location (anchor table))))
        (set-buckets! table new)
        (let gather ((index (vector-length old)) (bucket '()) (cells '()))
          (cond ((pair? bucket)
                 (let ((rest (cdr bucket)))
                   (%set-cdr! bucket cells)
                   (gather index rest bucket)))
                ((%> index 0)
                 (let* ((index (%subtract index 1)) (bucket (vector-ref old index)))
                   (vector-set! old index '())
                   (gather index bucket cells)))
                (else (scatter! table cells))))))

    (define (scatter! table cells)
      (unless (null? cells)
        (let ((rest (cdr cells)) (key (caar cells)))
          (link! table (or (own-hash table key) (location key)) cells)
          (scatter! table rest))))

    (define (link! table hash cell)
      (let ((index (index-of table hash)))
        (%set-cdr! cell (vector-ref (buckets table) index))
        (vector-set! (buckets table) index cell)))

    (define (%table-entry table key)
      (let ((index (bucket-index table key)))
        (assoc key (vector-ref (buckets table) index) (%table-same? table))))

    (define (watched-location table key)
      (let ((place (settled-location table key)))
        (cond-expand
          (system (when (and (%>= place 0)
                             (or (not (anchor table)) (%> place (anchor-location table))))
                    (set-anchor! table key)
                    (set-anchor-location! table place)))
          (else #f))
        place))

    ;; The entry's key must be new.
    (define (%table-add! table entry)
      (let ((count (%add (%table-count table) 1)) (key (car entry)))
        (when (%> count (%multiply (vector-length (buckets table)) 2))
          (refile! table (make-vector count '())))
        (link! table (or (own-hash table key) (watched-location table key)) (list entry))
        (set-count! table count)))

    (define (%table-remove! table key)
      (let ((index (bucket-index table key)))
        (let loop ((previous #f) (cell (vector-ref (buckets table) index)))
          (cond ((null? cell) (if #f #f))
                (((%table-same? table) key (caar cell))
                 (if previous
                     (%set-cdr! previous (cdr cell))
                     (vector-set! (buckets table) index (cdr cell)))
                 (set-count! table (%subtract (%table-count table) 1)))
                (else (loop cell (cdr cell)))))))

    ;; Folds (combine entry result) over the entries. `combine` must not use the table.
    (define (%table-fold table combine initial)
      (let loop ((index (vector-length (buckets table))) (bucket '()) (result initial))
        (cond ((pair? bucket) (loop index (cdr bucket) (combine (car bucket) result)))
              ((%= index 0) result)
              (else
               (let ((index (%subtract index 1)))
                 (loop index (vector-ref (buckets table) index) result))))))))
