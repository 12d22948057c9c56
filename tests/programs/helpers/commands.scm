;; A serial command parser. It is held to 600 bytes on an Uno.
; input: led 1
; input: add  20 -3
; input: hello
(let loop ((left 3))
  (let ((line (and (> left 0) (read-line))))
    (when (string? line)
      (let* ((words (string-split line)) (command (car words)))
        (cond ((string=? command "led") (set! $led (string->integer (cadr words))))
              ((string=? command "add")
               (display (+ (string->integer (cadr words)) (string->integer (caddr words))))
               (newline))
              (else (display "?\n"))))
      (loop (- left 1)))))
; expect: 17
; expect: ?
