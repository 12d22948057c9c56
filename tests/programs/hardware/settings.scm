;;; A datum in the settings. One that does not fit leaves the old one.
; boards: desktop mega
(define (show . items) (write items) (newline))

(show (load-settings 'none)) ; expect: (none)
(save-settings! '(21 "on"))
(guard (error (#t (show 'refused))) (save-settings! (make-bytevector 5000 1))) ; expect: (refused)
(show (load-settings 'none)) ; expect: ((21 "on"))
(save-settings! '(22 "on"))
(show (load-settings 'none)) ; expect: ((22 "on"))
