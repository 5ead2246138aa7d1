from gbtruss._results.sequence import Members as Members
