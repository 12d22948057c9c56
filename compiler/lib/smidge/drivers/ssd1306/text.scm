;;; Text at the cursor. A character replaces all that was in its cell of six pixels by eight.

(define cell 6)

(define (ssd1306-move! screen column row)
  (let ((column (%whole column)) (row (%whole row)))
    (unless (and (<= 0 column 20) (< -1 row (screen-rows screen)))
      (error "ssd1306: no such place" column row))
    (set-x! screen (* column cell))
    (set-row! screen row)))

(define (row-below screen rows) (remainder (+ (screen-row screen) rows) (screen-rows screen)))

;; Calls `draw` with the left edge of the next cell, which is `size` times the usual, and passes it.
(define (advance! screen char size draw)
  (when (or (eq? char #\newline) (> (+ (screen-x screen) (* size cell)) width))
    (set-x! screen 0)
    (set-row! screen (row-below screen size)))
  (unless (eq? char #\newline)
    (draw (screen-x screen))
    (set-x! screen (+ (screen-x screen) (* size cell)))))

(define (put-small! screen char)
  (advance! screen char 1
            (lambda (x)
              (put! screen x (screen-row screen) cell (lambda (index) (%font-column char index))))))

;; Each four bits, with every bit twice.
(define doubled #u8(#x00 #x03 #x0c #x0f #x30 #x33 #x3c #x3f #xc0 #xc3 #xcc #xcf #xf0 #xf3 #xfc #xff))

(define (put-large! screen char)
  (advance! screen char 2
            (lambda (x)
              (do ((half 0 (+ half 1))) ((= half 2))
                (put! screen x (row-below screen half) (* 2 cell)
                      (lambda (index)
                        (let ((bits (%font-column char (quotient index 2))))
                          (bytevector-u8-ref
                           doubled (if (= half 0) (remainder bits 16) (quotient bits 16))))))))))

(define-syntax writer
  (syntax-rules ()
    ((_ name put-char!)
     (case-lambda
       ((screen item) (%put-item item (lambda (char) (put-char! screen char))))
       ((screen number places) (%put-decimals number places (lambda (item) (name screen item))))))))

(define ssd1306-write! (writer ssd1306-write! put-small!))
(define ssd1306-write-large! (writer ssd1306-write-large! put-large!))
