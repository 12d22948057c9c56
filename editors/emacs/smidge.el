;;; smidge.el --- Smidge's language server for Eglot  -*- lexical-binding: t -*-

;; Load this from your init file, and run M-x eglot in a program.  It needs Emacs 29.

(define-derived-mode smidge-basic-mode prog-mode "BASIC"
  "A major mode for Smidge's BASIC."
  (setq-local comment-start "' ")
  (modify-syntax-entry ?' "<")
  (modify-syntax-entry ?\n ">")
  (modify-syntax-entry ?\\ "."))

(add-to-list 'auto-mode-alist '("\\.bas\\'" . smidge-basic-mode))
(add-to-list 'auto-mode-alist '("\\.\\(sld\\|ms\\)\\'" . scheme-mode))

(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '((scheme-mode smidge-basic-mode) "smidge" "lsp")))

(provide 'smidge)
