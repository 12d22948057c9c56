;;; Vectors and strings.

(define (make-vector size) (scheme-make-vector size 0))

;; What a string literal means: a new vector each time, with a character for each byte.
(define (%string->vector bytes)
  (let ((text (make-vector (bytevector-length bytes))))
    (do ((index 0 (+ index 1)))
        ((= index (vector-length text)) text)
      (vector-set! text index (integer->char (bytevector-u8-ref bytes index))))))

(define (string? object) (and (vector? object) (all-vector char? object)))

(define (vector-last items) (%and (- (vector-length items) 1) 32767))

;; The index of the first item that passes, or the length if none does.
(define (vector-first items test)
  (do ((index 0 (+ index 1)))
      ((or (= index (vector-length items)) (test (vector-ref items index))) index)))

(define (all-vector test items)
  (= (vector-first items (lambda (item) (not (test item)))) (vector-length items)))

(define (for-each-vector procedure items)
  (vector-for-each procedure items)
  #f)

(define (for-each-vector-reverse procedure items)
  (do ((index (- (vector-length items) 1) (- index 1)))
      ((< index 0) #f)
    (procedure (vector-ref items index))))

;; A procedure that stores each value it is given in the next place, from `index` on.
(define (make-writer items index)
  (lambda (value)
    (vector-set! items index value)
    (set! index (+ index 1))))

(define (vector-copy! to at from first last)
  (scheme-vector-copy! to at from first (max first (+ last 1)))
  to)

(define (vector-copy from to first last at) (vector-copy! to at from first last))
(define (sub-vector items first last) (scheme-vector-copy items first (+ last 1)))
(define (vector-concat left right) (vector-append left right))
