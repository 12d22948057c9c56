;; Heats a simulated tank with a thermostat that has hysteresis; how often the heater switched,
;; and the last temperature in tenths of a degree.
(define (warmed temperature heating?)
  (+ temperature (if heating? 0.75 0.0) (* 0.015625 (- 18.0 temperature))))
(display "go") (newline)
(let minute ((n 0) (temperature 20.0) (heating? #f) (switches 0))
  (if (= n 600)
      (begin (display (+ (* switches 1000) (exact (truncate (* temperature 10.0))))) (newline))
      (let ((wanted? (if heating? (< temperature 56.5) (< temperature 52.5))))
        (minute (+ n 1) (warmed temperature wanted?) wanted?
                (if (eq? wanted? heating?) switches (+ switches 1))))))
