GoSub later   ' error: declare a `Sub`
