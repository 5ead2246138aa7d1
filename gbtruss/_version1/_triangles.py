from gbtruss._api import clustering as clustering
from gbtruss._api import list_triangles as list_triangles
from gbtruss._api import transitivity as transitivity
