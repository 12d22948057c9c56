;;; A full channel holds its sender back, and joining gives a thread's value.
; boards: desktop uno
(define channel (make-channel 2))

(define adder
  (spawn (lambda ()
           (let next ((total 0))
             (let ((item (channel-receive! channel)))
               (if item (next (+ total item)) total))))))

(do ((i 1 (+ i 1))) ((> i 40)) (channel-send! channel i))
(channel-send! channel #f)
(display (thread-join! adder)) ; expect: 820
