;;; A debounced push button between a pin and ground.
;;;
;;; It is polled. A new level counts once every poll has seen it for the settling time.
(define-library (smidge drivers button)
  (import (scheme base) (scheme case-lambda) (smidge board))
  (export make-button button? button-down? button-pressed? button-wait!)
  (begin
    ;; `since` is when the pin was first seen to differ from `down?`, or #f if it does not.
    (define-record-type button
      (new-button pin settling down? since pressed?)
      button?
      (pin button-pin)
      (settling button-settling)
      (down? down? set-down!)
      (since button-since set-since!)
      (pressed? pressed? set-pressed!))

    (define make-button
      (case-lambda
        ((pin) (make-button pin 20))
        ((pin settling)
         (pin-mode pin input-pullup)
         (new-button pin settling #f #f #f))))

    (define (button-down? button)
      (let ((low? (not (digital-read (button-pin button)))) (since (button-since button)))
        (cond ((eq? low? (down? button)) (set-since! button #f))
              ((not since) (set-since! button $tick))
              ((>= (ticks-between since $tick) (button-settling button))
               (set-since! button #f)
               (set-down! button low?)
               (when low? (set-pressed! button #t))))
        (down? button)))

    ;; True once for each press.
    (define (button-pressed? button)
      (button-down? button)
      (and (pressed? button) (begin (set-pressed! button #f) #t)))

    (define (button-wait! button)
      (do () ((button-pressed? button)) (sleep-ms 1)))))
