;; Pin 13 high then low, for ever.
(pin-mode 13 output)
(let loop ()
  (digital-write 13 #t)
  (digital-write 13 #f)
  (loop))
