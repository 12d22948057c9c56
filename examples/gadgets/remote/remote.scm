;; Reports the keys of an infrared remote control. Key 69 switches the LED.
(import (smidge drivers remote))

(define remote (make-remote 5))

(do () (#f)
  (guard (noise (#t #f))
    (let ((key (remote-wait! remote)))
      (unless (remote-repeat? remote)
        (display "key ") (display key) (newline)
        (when (= key 69) (set! $led (not $led)))))))
