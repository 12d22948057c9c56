Include "absent.bas"   ' error: absent.bas
