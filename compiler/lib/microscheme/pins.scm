;;; Digital and analog pins, by their Arduino numbers. What sets a pin gives the pin back.

;; No SVC tells a pin's direction, so the outputs are remembered.
(define outputs (make-bytevector (cond-expand (atmega328p 20) (else 70)) 0))

(define (set-ddr pin output?)
  (let ((mode (if output? 1 0)))
    (pin-mode pin mode)
    (bytevector-u8-set! outputs pin mode)
    pin))

(define (set-pin pin high?)
  (digital-write pin high?)
  pin)

(define (input pin) (set-ddr pin #f))
(define (output pin) (set-ddr pin #t))
(define (high pin) (set-pin pin #t))
(define (low pin) (set-pin pin #f))
(define (toggle pin) (set-pin pin (low? pin)))

(define (output? pin) (= (bytevector-u8-ref outputs pin) 1))
(define (input? pin) (not (output? pin)))
(define (high? pin) (digital-read pin))
(define (low? pin) (not (high? pin)))

;; The firmware sets up the ADC and the timers when they are first used.
(define (analog-init) #f)

;; The pin marked A0.
(define first-analog-pin
  (cond-expand (atmega328p 14) ((or atmega2560 system) 54) (else 0)))

(define (analog-read pin)
  (cond ((>= pin first-analog-pin) (read-channel (- pin first-analog-pin)))
        ((high? pin) 1023)
        (else 0)))

(define (pwm? pin)
  (cond-expand (atmega328p (memq pin '(3 5 6 9 10 11)))
               ((or atmega2560 system) (<= 2 pin 13))
               (else #t)))

(define (analog-write pin duty)
  (if (pwm? pin) (write-duty pin (%and duty 255)) (set-pin pin (>= duty 127)))
  duty)
