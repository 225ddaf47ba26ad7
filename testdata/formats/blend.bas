NAME
 XU x         c1
 XL y         c3
ENDATA
