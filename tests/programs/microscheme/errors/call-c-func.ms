(call-c-func "pow" 2 5)   ; error: becomes an SVC
