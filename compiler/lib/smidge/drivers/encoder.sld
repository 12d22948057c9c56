;;; A rotary encoder whose two contacts close to ground, and are both open between clicks.
;;;
;;; Every change is a quarter of a click forward or back, so a contact's bounces cancel out.
(define-library (smidge drivers encoder)
  (import (scheme base) (smidge board) (only (smidge signals) attach-pin detach-pin))
  (export make-encoder encoder? encoder-position encoder-set-position! encoder-release!)
  (begin
    ;; `quarters` is how far it has turned since both contacts were last open.
    (define-record-type encoder
      (new-encoder a b quarters position)
      encoder?
      (a encoder-a)
      (b encoder-b)
      (quarters encoder-quarters set-quarters!)
      (position encoder-position encoder-set-position!))

    ;; Clockwise, A closes, then B, then A opens, then B.
    (define (phase encoder)
      (let ((b-open? (digital-read (encoder-b encoder))))
        (if (digital-read (encoder-a encoder)) (if b-open? 0 3) (if b-open? 1 2))))

    ;; A jump of two quarters means that a change was missed. It is taken to go on the same way.
    (define (follow! encoder)
      (let* ((now (phase encoder))
             (before (encoder-quarters encoder))
             (ahead (modulo (- now before) 4))
             (back? (or (= ahead 3) (and (= ahead 2) (< before 0))))
             (quarters (+ before (if back? (- ahead 4) ahead))))
        (when (= now 0)
          (encoder-set-position! encoder (+ (encoder-position encoder) (quotient quarters 4))))
        (set-quarters! encoder (if (= now 0) 0 quarters))))

    (define (make-encoder a b)
      (pin-mode a input-pullup)
      (pin-mode b input-pullup)
      (let* ((encoder (new-encoder a b 0 0)) (handler (lambda () (follow! encoder))))
        (attach-pin a handler change)
        (attach-pin b handler change)
        encoder))

    (define (encoder-release! encoder)
      (detach-pin (encoder-a encoder))
      (detach-pin (encoder-b encoder)))))
