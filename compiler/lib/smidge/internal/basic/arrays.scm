;;; BASIC's arrays and `Data`. A list or several results from a library can be read as an array too.

;; The type of the record that holds several results, in a list.
(define several 3)

(define (item array index)
  (cond ((%vector? array) (%vector-ref array index))
        ((%bytevector? array) (%bytevector-ref array index))
        ((%instance? array several) (listed-item (%field array 1) index))
        ((list? array) (listed-item array index))
        (else (%fail 'not-a-vector array))))

(define (list? value) (or (pair? value) (eq? value '())))

(define (listed-item items index)
  (if (and (>= index 0) (< index (length items)))
      (from-scheme (list-ref items index))
      (out-of-range index)))

(define (set-item! array index value)
  (if (%bytevector? array)
      (%bytevector-set! array index (%and (nearest-integer value) 255))
      (%vector-set! array index value)))

(define (size value)
  (cond ((%vector? value) (%vector-length value))
        ((%bytevector? value) (%bytevector-length value))
        ((%instance? value several) (length (%field value 1)))
        ((list? value) (length value))
        (else (%string-length value))))

(define (rows count make-row)
  (do ((array (%make-vector count 0)) (index 0 (+ index 1)))
      ((= index count) array)
    (%vector-set! array index (make-row))))

;; Gives `array`, with the items of `source` in its rows.
(define (filled array source dimensions)
  (let fill! ((row array) (start 0) (dimensions dimensions))
    (let next ((index 0) (start start))
      (cond ((= index (size row)) start)
            ((= dimensions 1)
             (set-item! row index (item source start))
             (next (+ index 1) (+ start 1)))
            (else (next (+ index 1) (fill! (%vector-ref row index) start (- dimensions 1)))))))
  array)

;; A row so far out that the product could wrap into the array is refused here, any other by the VM.
(define (flat-index row column columns)
  (cond ((or (< column 0) (>= column columns)) (out-of-range column))
        ((not (eq? (%shift row -15) 0)) (out-of-range row))
        (else (+ (* row columns) column))))

(define position 0)

(define (restore-data! index) (set! position index))

;; `table` is an array, or a list of arrays that follow each other.
(define (read-data table)
  (let ((value (if (pair? table) (item-among table position) (item table position))))
    (set! position (+ position 1))
    value))

(define (item-among runs index)
  (if (and (pair? (cdr runs)) (>= index (size (car runs))))
      (item-among (cdr runs) (- index (size (car runs))))
      (item (car runs) index)))
