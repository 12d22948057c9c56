;;; The BMP280's 64-bit compensation formula, on the calibration of its data sheet's example.
; boards: desktop mega microbit
(define calibration (vector 36477 -10685 3024 2855 140 -7 15500 -14600 6000))
(define (p n) (vector-ref calibration (- n 1)))
(define (up x count) (arithmetic-shift x count))
(define (down x count) (arithmetic-shift x (- count)))

;; In 256ths of a pascal.
(define (pressure reading fine-temperature)
  (let* ((t (- fine-temperature 128000))
         (offset (+ (* t t (p 6)) (up (* t (p 5)) 17) (up (p 4) 35)))
         (slope (+ (down (* t t (p 3)) 8) (up (* t (p 2)) 12)))
         (scale (down (* (+ (up 1 47) slope) (p 1)) 33))
         (raw (quotient (* (- (up (- 1048576 reading) 31) offset) 3125) scale))
         (square (down (* (p 9) (down raw 13) (down raw 13)) 25)))
    (+ (down (+ raw square (down (* (p 8) raw) 19)) 8) (up (p 7) 4))))

(display (pressure 415148 128422)) ; expect: 25767233
(newline)
