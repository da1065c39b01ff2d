"""Connects to the server at the port that is given, and prints the size of each filter's output."""
import sys

from paraview import simple

from support import filters

connection = simple.Connect("127.0.0.1", int(sys.argv[1]))
for remote in (True, False):
    simple.LoadPlugin(sys.argv[2], remote=remote, ns=vars(simple))
print("ranks", connection.GetNumberOfDataPartitions())
given = filters.small_sphere()
for name in filters.SETTINGS:
    proxy = filters.apply(name, given)
    proxy.UpdatePipeline()
    information = proxy.GetDataInformation()
    print(name, information.GetNumberOfPoints() + information.GetNumberOfRows())
    simple.Show(proxy) if information.GetNumberOfPoints() else None
simple.SaveScreenshot(sys.argv[3] + "/all.png")
simple.SaveData(sys.argv[3] + "/remote.mfield", simple.FindSource("FitField"))
simple.Disconnect()
