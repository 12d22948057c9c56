On Error Ignore
Error 1
On Error Abort
Error "now"   ' fault: now
