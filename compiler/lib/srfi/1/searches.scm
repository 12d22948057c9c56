;;; Searching and deleting.

(define (find-tail wanted? items)
  (cond ((null? items) #f)
        ((wanted? (car items)) items)
        (else (find-tail wanted? (cdr items)))))

(define (find wanted? items)
  (let ((tail (find-tail wanted? items)))
    (and tail (car tail))))

;; Joins the test's results with `and` or `or`. The last test is a tail call.
(define-syntax quantifier
  (syntax-rules ()
    ((_ join)
     (case-lambda
       ((test items)
        (if (null? items)
            (join)
            (let loop ((items items))
              (if (null? (cdr items))
                  (test (car items))
                  (join (test (car items)) (loop (cdr items)))))))
       ((test items . others)
        (let loop ((lists (cons items others)))
          (cond ((not (%all-pairs? lists)) (join))
                ((%all-pairs? (%cdrs lists)) (join (apply test (%cars lists)) (loop (%cdrs lists))))
                (else (apply test (%cars lists))))))))))

(define any (quantifier or))
(define every (quantifier and))

(define list-index
  (case-lambda
    ((wanted? items)
     (let loop ((items items) (index 0))
       (cond ((null? items) #f)
             ((wanted? (car items)) index)
             (else (loop (cdr items) (+ index 1))))))
    ((wanted? items . others)
     (let loop ((lists (cons items others)) (index 0))
       (and (%all-pairs? lists)
            (if (apply wanted? (%cars lists)) index (loop (%cdrs lists) (+ index 1))))))))

(define (take-while wanted? items)
  (do ((items items (cdr items))
       (taken '() (cons (car items) taken)))
      ((or (null? items) (not (wanted? (car items)))) (reverse taken))))

(define (drop-while unwanted? items)
  (or (find-tail (lambda (item) (not (unwanted? item))) items) '()))

(define (span wanted? items)
  (let ((front (take-while wanted? items)))
    (values front (drop items (length front)))))

(define (break stop? items) (span (lambda (item) (not (stop? item))) items))

(define delete
  (case-lambda
    ((object items) (delete object items equal?))
    ((object items same?) (remove (lambda (item) (same? object item)) items))))

(define delete-duplicates
  (case-lambda
    ((items) (delete-duplicates items equal?))
    ((items same?) (reverse (adjoin-all same? '() items)))))

(define (alist-cons key value entries) (cons (cons key value) entries))

(define (alist-copy entries)
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) entries))

(define alist-delete
  (case-lambda
    ((key entries) (alist-delete key entries equal?))
    ((key entries same?) (remove (lambda (entry) (same? key (car entry))) entries))))
