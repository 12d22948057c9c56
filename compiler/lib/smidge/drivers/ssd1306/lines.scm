;;; Lines, a column at a time. A line is a vector of x and y at its left end, its width and its rise.

(define remembered-lines 16)

(define (make-line x0 y0 x1 y1)
  (if (or (> x0 x1) (and (= x0 x1) (> y0 y1)))
      (make-line x1 y1 x0 y0)
      (vector x0 y0 (- x1 x0) (- y1 y0))))

;; Calls `receive` with the top and bottom y of the line in the column `x`, or gives 0 if it is not
;; there. A steep line has each pixel in the nearest column, and any other in the nearest row.
(define (with-span line x receive)
  (let ((along (- x (vector-ref line 0))) (run (vector-ref line 2)))
    (if (<= 0 along run)
        (let* ((y (vector-ref line 1)) (rise (vector-ref line 3)) (height (abs rise)))
          (define (edge halves) (quotient (+ (* halves height) run run -1) (+ run run)))
          (define (span near far)
            (if (< rise 0) (receive (- y far) (- y near)) (receive (+ y near) (+ y far))))
          (if (< height run)
              (let ((step (quotient (+ (* 2 along height) run) (+ run run)))) (span step step))
              (span (if (= along 0) 0 (edge (+ along along -1)))
                    (if (= along run) height (- (edge (+ along along 1)) 1)))))
        0)))

;; The bits of a row's byte that lie from `top` to `bottom`.
(define (span-bits top bottom row)
  (define (above y) (arithmetic-shift 1 (max 0 (min 8 (- y (* row 8))))))
  (- (above (+ bottom 1)) (above top)))

(define (known-bits screen x row)
  (if (screen-frame screen)
      (bytevector-u8-ref (screen-frame screen) (+ (* row width) x))
      (let ((in-row (lambda (top bottom) (span-bits top bottom row))))
        (do ((lines (screen-lines screen) (cdr lines))
             (bits 0 (bitwise-ior bits (with-span (car lines) x in-row))))
            ((null? lines) bits)))))

;; The first `count` lines that differ from `line`.
(define (others lines line count)
  (define (same-from? index)
    (or (= index 4)
        (and (= (vector-ref line index) (vector-ref (car lines) index)) (same-from? (+ index 1)))))
  (cond ((or (null? lines) (= count 0)) '())
        ((same-from? 0) (others (cdr lines) line count))
        (else (cons (car lines) (others (cdr lines) line (- count 1))))))

(define (draw-column! screen x top bottom on?)
  (do ((row (quotient (max top 0) 8) (+ row 1)))
      ((or (> (* row 8) bottom) (>= row (screen-rows screen))))
    (let* ((bits (span-bits top bottom row)) (both (bitwise-ior bits (known-bits screen x row))))
      (put! screen x row 1 (lambda (index) (if on? both (- both bits)))))))

(define (draw! screen line on?)
  (let ((left (vector-ref line 0)))
    (set-lines! screen (others (screen-lines screen) line remembered-lines))
    (do ((x (max left 0) (+ x 1))) ((or (> x (+ left (vector-ref line 2))) (>= x width)))
      (with-span line x (lambda (top bottom) (draw-column! screen x top bottom on?))))
    (when on? (set-lines! screen (cons line (screen-lines screen))))))

(define ssd1306-line!
  (case-lambda
    ((screen x0 y0 x1 y1) (ssd1306-line! screen x0 y0 x1 y1 #t))
    ((screen x0 y0 x1 y1 on?)
     (draw! screen (make-line (%whole x0) (%whole y0) (%whole x1) (%whole y1)) (%true? on?)))))

(define ssd1306-pixel!
  (case-lambda
    ((screen x y) (ssd1306-line! screen x y x y #t))
    ((screen x y on?) (ssd1306-line! screen x y x y on?))))
