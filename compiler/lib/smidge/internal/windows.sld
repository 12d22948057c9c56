;;; Reading text with no call for each character, where an image has room for that.
;;;
;;; A textual input port may have a *window*: a string whose characters from `next` up to `end` come
;;; after whatever the port holds. The port's own procedure takes from it too, and refills it.
;;; An output port's window is a procedure that takes a whole string.
(define-library (smidge internal windows)
  (import (smidge internal binary) (smidge internal bulk) (smidge internal ports)
          (only (scheme base) substring))
  (export %make-window %window-text %window-next %window-end %move-window! %window-take!
          %windowed %take-char! %peek-char %take-line!)
  (begin
    (define-record-type window
      (%make-window text next end)
      window?
      (text %window-text)
      (next %window-next set-next!)
      (end %window-end set-end!))

    (define (%move-window! window next end)
      (set-next! window next)
      (set-end! window end))

    ;; The next character, or false if there is none left.
    (define (%window-take! window)
      (let ((next (%window-next window)))
        (and (< next (%window-end window))
             (begin (set-next! window (+ next 1))
                    (%string-ref (%window-text window) next)))))

    ;; What `(quick port window)` gives, if `port` can be read from its window and that is not false.
    (define-syntax %windowed
      (syntax-rules ()
        ((_ quick port otherwise)
         (cond-expand
           (large (or (and (port? port)
                           (let ((open (%port-window port)))
                             (and (window? open) (not (%port-held port)) (quick port open))))
                      otherwise))
           (else otherwise)))))

    (define (%take-char! port window) (%window-take! window))

    (define (%peek-char port window)
      (and (< (%window-next window) (%window-end window))
           (%string-ref (%window-text window) (%window-next window))))

    ;; A line, if its end is in the window. After a return the port holds #t, as in `read-line`.
    (define (%take-line! port window)
      (let ((text (%window-text window)) (start (%window-next window)) (end (%window-end window)))
        (let search ((index (%chars-before text start end #\newline #\return)))
          (and (< index end)
               (let ((char (%string-ref text index)))
                 (cond ((or (eq? char #\newline) (eq? char #\return))
                        (set-next! window (+ index 1))
                        (when (eq? char #\return) (%set-port-held! port #t))
                        (substring text start index))
                       (else (search (+ index 1)))))))))))
