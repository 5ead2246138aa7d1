from gbtruss._results.community import Community as Community
