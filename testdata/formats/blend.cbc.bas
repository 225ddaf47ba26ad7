NAME          BLANK      VALUES
 XU x              c1     3.3         
 XL y              c3     3.4         
ENDATA
