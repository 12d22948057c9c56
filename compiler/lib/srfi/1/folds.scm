;;; Folding, unfolding, mapping and filtering.

;; Folds (combine tails result) over the lists' successive tails, until one of them ends. The next
;; tails are taken first, so `combine` may change the present ones.
(define (fold-tails combine result lists)
  (if (%all-pairs? lists)
      (let ((next (%cdrs lists)))
        (fold-tails combine (combine lists result) next))
      result))

(define (fold-tails-right combine initial lists)
  (fold combine initial (fold-tails cons '() lists)))

(define (with-tails combine)
  (lambda (tails result) (apply combine (append tails (list result)))))

(define (with-items combine)
  (lambda (tails result) ((with-tails combine) (%cars tails) result)))

(define fold
  (case-lambda
    ((combine initial items)
     (do ((items items (cdr items))
          (result initial (combine (car items) result)))
         ((null? items) result)))
    ((combine initial items . others)
     (fold-tails (with-items combine) initial (cons items others)))))

(define fold-right
  (case-lambda
    ((combine initial items) (fold combine initial (reverse items)))
    ((combine initial items . others)
     (fold-tails-right (with-items combine) initial (cons items others)))))

(define (pair-fold combine initial items . others)
  (fold-tails (with-tails combine) initial (cons items others)))

(define (pair-fold-right combine initial items . others)
  (fold-tails-right (with-tails combine) initial (cons items others)))

(define (pair-for-each visit items . others)
  (fold-tails (lambda (tails result) (apply visit tails) result) (if #f #f) (cons items others)))

(define (reduce combine identity items)
  (if (null? items) identity (fold combine (car items) (cdr items))))

(define (reduce-right combine identity items) (reduce combine identity (reverse items)))

(define unfold
  (case-lambda
    ((stop? item next seed) (reverse (unfold-right stop? item next seed)))
    ((stop? item next seed make-tail)
     (let loop ((seed seed) (items '()))
       (if (stop? seed)
           (%append-reverse items (make-tail seed))
           (let ((items (cons (item seed) items)))
             (loop (next seed) items)))))))

(define unfold-right
  (case-lambda
    ((stop? item next seed) (unfold-right stop? item next seed '()))
    ((stop? item next seed tail)
     (if (stop? seed)
         tail
         (let ((tail (cons (item seed) tail)))
           (unfold-right stop? item next (next seed) tail))))))

;; A procedure that maps over one or more lists, and then does something with the results.
(define-syntax after-mapping
  (syntax-rules ()
    ((_ (results) body)
     (case-lambda
       ((procedure items) (let ((results (map procedure items))) body))
       ((procedure items . others) (let ((results (apply map procedure items others))) body))))))

(define append-map (after-mapping (results) (concatenate results)))
(define filter-map (after-mapping (results) (filter (lambda (result) result) results)))

(define count
  (case-lambda
    ((wanted? items) (fold (lambda (item total) (if (wanted? item) (+ total 1) total)) 0 items))
    ((wanted? items . others) (count values (apply map wanted? items others)))))

(define (filter wanted? items)
  (do ((items items (cdr items))
       (kept '() (if (wanted? (car items)) (cons (car items) kept) kept)))
      ((null? items) (reverse kept))))

(define (remove unwanted? items) (filter (lambda (item) (not (unwanted? item))) items))

(define (partition wanted? items)
  (let loop ((items items) (in '()) (out '()))
    (cond ((null? items) (values (reverse in) (reverse out)))
          ((wanted? (car items)) (loop (cdr items) (cons (car items) in) out))
          (else (loop (cdr items) in (cons (car items) out))))))
