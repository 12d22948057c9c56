;; Heats the oven to 50 degrees, and lets the firmware ask how far there is to go.
(define target 50)
(export-procedure 0 (lambda (temperature) (- target temperature)))

(let heat ((readings '()))
  (let ((temperature $temperature))
    (set! $heater (< temperature target))
    (cond ((< temperature target)
           (sleep-ms 5)
           (heat (cons temperature readings)))
          (else
           (display "mean while heating: ")
           (display (record (list->vector readings)))
           (newline)))))
