(with-exception-handler (lambda (condition) 'ignored)
  (lambda () (raise 'serious) (display "not reached")))
; fault: handler returned
