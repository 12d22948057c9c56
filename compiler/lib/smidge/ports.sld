;;; Ports that a program defines.
(define-library (smidge ports)
  (re-export (only (smidge internal ports)
                   make-textual-input-port make-binary-input-port
                   make-textual-output-port make-binary-output-port)
             (only (smidge internal utf8) utf8-port)))
