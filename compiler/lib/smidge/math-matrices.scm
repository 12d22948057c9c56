;;; Matrices of any numbers. Rows and columns are counted from 1.

(define-record-type matrix
  (new-matrix columns rows)
  matrix?
  (columns matrix-col)
  (rows matrix-rows))

(define (matrix-row x) (vector-length (matrix-rows x)))
(define (matrix-ref x i j) (vector-math-ref (vector-math-ref (matrix-rows x) i) j))
(define (matrix-set! x i j value) (vector-math-set! (vector-math-ref (matrix-rows x) i) j value))

(define (tabulate-vector size item)
  (do ((items (make-vector size 0)) (i 1 (+ i 1)))
      ((> i size) items)
    (vector-math-set! items i (item i))))

(define (tabulate rows columns item)
  (new-matrix columns
              (tabulate-vector rows
                               (lambda (i) (tabulate-vector columns (lambda (j) (item i j)))))))

(define (sum-over count term)
  (do ((k 1 (+ k 1)) (total 0 (+ total (term k)))) ((> k count) total)))

(define make-matrix
  (case-lambda
    ((rows columns) (make-matrix rows columns 0))
    ((rows columns fill) (tabulate rows columns (lambda (i j) fill)))))

(define (matrix-ident size) (tabulate size size (lambda (i j) (if (= i j) 1 0))))

(define (list->matrix rows)
  (let ((columns (if (null? rows) 0 (length (car rows)))))
    (for-each (lambda (row) (unless (= (length row) columns) (error "rows differ in length" row)))
              rows)
    (new-matrix columns (list->vector (map list->vector rows)))))

(define (matrix->list x) (map vector->list (vector->list (matrix-rows x))))

(define (matrix-square? x) (= (matrix-row x) (matrix-col x)))
(define (same-shape? x y) (and (= (matrix-row x) (matrix-row y)) (= (matrix-col x) (matrix-col y))))
(define (check-shape fits?) (unless fits? (error "wrong shape of matrix")))

(define (m= x y)
  (and (same-shape? x y)
       (let next ((i (matrix-row x)) (j (matrix-col x)))
         (cond ((= i 0) #t)
               ((= j 0) (next (- i 1) (matrix-col x)))
               (else (and (= (matrix-ref x i j) (matrix-ref y i j)) (next i (- j 1))))))))

(define (matrix-ident? x) (m= x (matrix-ident (matrix-row x))))
(define (matrix-zero? x) (m= x (make-matrix (matrix-row x) (matrix-col x))))

(define (itemwise combine x y)
  (check-shape (same-shape? x y))
  (tabulate (matrix-row x) (matrix-col x)
            (lambda (i j) (combine (matrix-ref x i j) (matrix-ref y i j)))))

(define (with-scalar combine x scalar)
  (itemwise combine x (make-matrix (matrix-row x) (matrix-col x) scalar)))

(define (m+ x y) (itemwise + x y))
(define (m- x y) (itemwise - x y))
(define (m/ x scalar) (with-scalar / x scalar))

(define (m* x y)
  (cond ((number? y) (with-scalar * x y))
        ((number? x) (with-scalar * y x))
        (else (check-shape (= (matrix-col x) (matrix-row y)))
              (tabulate (matrix-row x) (matrix-col y)
                        (lambda (i j)
                          (sum-over (matrix-col x)
                                    (lambda (k) (* (matrix-ref x i k) (matrix-ref y k j)))))))))

(define (order x)
  (check-shape (matrix-square? x))
  (matrix-row x))

(define (m-expt x count) (repeat m* (matrix-ident (order x)) x count))
(define (matrix-tr x) (sum-over (order x) (lambda (k) (matrix-ref x k k))))

(define (matrix-transpose x)
  (tabulate (matrix-col x) (matrix-row x) (lambda (i j) (matrix-ref x j i))))
