import 'tesseral/worker';
