from gbtruss._results.level import Communities as Communities
