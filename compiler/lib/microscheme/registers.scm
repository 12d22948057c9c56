;;; The AVR's I/O memory.

(define (set-register-state address value) (poke address (%and value 255)))

(define (digital-state address mask) (= (%and (peek address) mask) mask))

(define (set-digital-state address mask on?)
  (let ((set (%or (peek address) mask)))
    (set-register-state address (if on? set (%xor set mask)))))

;; For each pin, the address of its PIN register, which DDR and PORT follow, and its bit there.
(cond-expand
  (atmega328p
   (define arduino-ports '#(41 41 41 41 41 41 41 41 35 35 35 35 35 35 38 38 38 38 38 38))
   (define arduino-pins '#(1 2 4 8 16 32 64 128 1 2 4 8 16 32 1 2 4 8 16 32)))
  (else
   (define arduino-ports
     '#(44 44 44 44 50 44 256 256 256 256 35 35 35 35 259 259 256 256 41 41 41 41
        32 32 32 32 32 32 32 32 38 38 38 38 38 38 38 38 41 50 50 50
        265 265 265 265 265 265 265 265 35 35 35 35
        47 47 47 47 47 47 47 47 262 262 262 262 262 262 262 262))
   (define arduino-pins
     '#(1 2 16 32 32 8 8 16 32 64 16 32 64 128 2 1 2 1 8 4 2 1
        1 2 4 8 16 32 64 128 128 64 32 16 8 4 2 1 128 4 2 1
        128 64 32 16 8 4 2 1 8 4 2 1
        1 2 4 8 16 32 64 128 1 2 4 8 16 32 64 128))))
