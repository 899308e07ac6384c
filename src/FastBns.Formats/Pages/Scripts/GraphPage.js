new Viewer();
