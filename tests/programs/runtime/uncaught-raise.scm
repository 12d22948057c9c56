(guard (condition ((string? condition) 'unused))
  (raise 'stray) ; fault: stray
  'unused)
